/** The one IPC channel. It carries a request's name and input, and returns the desk's reply. */
export const DESK_CHANNEL = 'desk';
