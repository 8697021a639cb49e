// The units of UCSD's Runtime Support Library. Their code is the system's, so all that a compiler needs is here.

const ERROR_HANDLING = `
type
  eh_results = (cant_handle, re_initialize, continue);
  eh_info = record a: ^integer; b: ^integer; c: integer end;
  eh_file_ptr = ^integer;
  eh_res_type = packed array [1..4] of char;

procedure set_err_handler(var info: eh_info; function err_handler(err, ior: integer): eh_results);
procedure clr_err_handler(var info: eh_info);
procedure err_to_message(err: integer; var message: string);
procedure ior_to_message(ior: integer; var message: string);
procedure debugger;
procedure cancel(id: processid);
procedure set_pm_interaction(procedure interaction);
procedure pm_start_stop(start: boolean);
procedure set_stack_slop(slop: integer);
function get_stack_slop: integer;
procedure set_file_type(f: eh_file_ptr; ftype: eh_res_type);
procedure set_file_signature(f: eh_file_ptr; signature: eh_res_type);
`;

/** Apple's release kept sin, exp and the like in `transcend`. Here they are predeclared. */
const INTERFACES = new Map([
  ['errorhandling', ERROR_HANDLING],
  ['transcend', ''],
]);

export const SYSTEM_UNITS = [...INTERFACES.keys()];
export const systemInterface = (key: string): string | undefined => INTERFACES.get(key);
