import type { ComponentChildren, JSX } from 'preact';

/** Fills a view that has nothing to show. The children are buttons that lead on. */
export function EmptyState(props: {
  title: string;
  advice: string;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <section class="panel empty-state">
      <h2>{props.title}</h2>
      <p class="muted">{props.advice}</p>
      <div>{props.children}</div>
    </section>
  );
}
