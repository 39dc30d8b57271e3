import { app, session, type IpcMainInvokeEvent } from 'electron';
import { PAGE_URL } from './page-protocol.ts';

/** The page goes nowhere, opens nothing and is granted nothing. To be called once the app is ready. */
export function confinePages(): void {
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  session.defaultSession.setPermissionCheckHandler(() => false);
  session.defaultSession.setSpellCheckerLanguages([]); // Or it fetches a dictionary.
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
  });
}

export function isFromOurPage({ senderFrame }: IpcMainInvokeEvent): boolean {
  return senderFrame?.parent === null && senderFrame.url === PAGE_URL;
}
