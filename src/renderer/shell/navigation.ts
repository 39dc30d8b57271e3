import { Store } from '../desk/store.ts';

/** The name of the view in front. A view sets it to send the user to another. */
export const currentView = new Store('Live');
