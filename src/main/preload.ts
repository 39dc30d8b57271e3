import { contextBridge, ipcRenderer } from 'electron';
import type { Transport } from '../bench/desk/contract.ts';
import { DESK_CHANNEL } from './channel.ts';

const transport: Transport = (name, input) => ipcRenderer.invoke(DESK_CHANNEL, name, input);
contextBridge.exposeInMainWorld('deskTransport', transport);
