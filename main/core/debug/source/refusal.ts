import { STATUS_OK, StatusError } from '../../os/status/status.ts';

/** What the debugger throws at a request that it cannot meet. The message is for the user. */
export const refuse = (detail: string): StatusError => new StatusError(STATUS_OK, { detail });
