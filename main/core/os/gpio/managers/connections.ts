// What a process remembers of the type managers that it has loaded, and of the streams that they serve.
import { NO_BYTES } from '../../../support/bytes.ts';
import { defineData, type Process } from '../../process/process.ts';
import type { Failure } from '../../status/status.ts';

export const OPEN_TASK = 'manager-open';

export interface Manager {
  type: string;
  /** The start of its code. */
  image: number;
  /** The addresses of the tables that it has declared. */
  openTable?: number;
  ioTable?: number;
}

export interface Connection {
  /** Absent for a stream from `ios_$connect`, whose routines belong to the program. */
  type?: string;
  /** Both are there once it is open. */
  ioTable?: number;
  handle?: number;
  /** The rest of the record that the manager last gave. */
  unread: Uint8Array;
  /** What the next read meets when nothing is unread. */
  next?: 'end' | Failure;
}

interface ManagerState {
  managers: Manager[];
  connections: Record<number, Connection>;
  nextKey: number;
}

const managerData = defineData<ManagerState>('type-managers', () => ({ managers: [], connections: {}, nextKey: 1 }));

export const managerState = (process: Process): ManagerState => managerData.of(process);

export function addConnection(process: Process, connection: Omit<Connection, 'unread'>): number {
  const state = managerState(process);
  state.connections[state.nextKey] = { ...connection, unread: NO_BYTES };
  return state.nextKey++;
}

export const isOpeningStream = ({ frames }: Process): boolean => frames.some(({ task }) => task === OPEN_TASK);
