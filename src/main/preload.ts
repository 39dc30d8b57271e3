import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Transport } from '../bench/desk/contract.ts';
import { DESK_CHANNEL } from './channel.ts';

const transport: Transport = (name, input) => ipcRenderer.invoke(DESK_CHANNEL, name, input);
contextBridge.exposeInMainWorld('deskTransport', transport);

// Electron before 29 has no webUtils, and puts the path on the file.
const pathOfFile = (file: File & { path?: string }): string => file.path ?? webUtils.getPathForFile(file);
contextBridge.exposeInMainWorld('pathOfFile', pathOfFile);
