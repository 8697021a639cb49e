// Every command of the shell. Each becomes a help page and, unless it is internal, a file in /com.
// It is a function because commands that start a shell import the shell, which imports this.
import type { Command } from '../command.ts';
import { course } from '../course/command.ts';
import { extract } from './commentary/extract.ts';
import { format } from './commentary/format.ts';
import { more } from './commentary/more.ts';
import { chn, cpf, mvf } from './files/copy.ts';
import { cpt } from './files/copy-tree.ts';
import { dlf, dll, dlt } from './files/delete.ts';
import { crd, crf, crl, existf, nd, wd } from './files/directories.ts';
import { opendoc } from './files/documents.ts';
import { ld } from './files/list.ts';
import { chcard, lcard } from './gpio/cards.ts';
import { crddf } from './gpio/crddf.ts';
import { cvtAt } from './gpio/cvt-at.ts';
import { aqdev, rldev } from './gpio/devices.ts';
import { inject } from './gpio/inject.ts';
import { crcard, dlcard } from './gpio/plugging.ts';
import { crdrv } from './gpio/skeleton/crdrv.ts';
import { typeCommands } from './gpio/types.ts';
import { verifier } from './gpio/verifier.ts';
import { basicCommands } from './internal/basics.ts';
import { settingCommands } from './internal/settings.ts';
import { shellCommands } from './internal/shells.ts';
import { variableCommands } from './internal/variables.ts';
import { debug } from './system/debug.ts';
import { stcode, tb } from './system/faults.ts';
import { help } from './system/help.ts';
import { plog, reboot } from './system/log.ts';
import { nodeCommands } from './system/node.ts';
import { las, pst, sigp } from './system/processes.ts';
import { trace } from './system/trace.ts';
import { xdmc } from './system/xdmc.ts';
import { catf, dmpf, flen, tee } from './text/bytes.ts';
import { cmf } from './text/compare.ts';
import { exfld, srf } from './text/fields.ts';
import { chpat, fpat } from './text/search.ts';
import { bind } from './toolchain/bind.ts';
import { cc } from './toolchain/cc.ts';
import { lbr } from './toolchain/lbr.ts';
import { pas } from './toolchain/pas.ts';

export const allCommands = (): Command[] => [
  ...basicCommands,
  ...settingCommands,
  ...shellCommands,
  ...variableCommands,
  ...[ld, wd, nd, crd, crf, crl, existf, cpf, cpt, mvf, chn, dlf, dll, dlt, opendoc],
  ...[catf, tee, cmf, fpat, chpat, srf, flen, exfld, dmpf],
  ...[help, xdmc, pst, sigp, las, stcode, tb, trace],
  ...nodeCommands,
  ...[plog, reboot, extract, format, more],
  ...[crddf, aqdev, rldev, cvtAt, lcard, chcard, crcard, dlcard, crdrv, inject, verifier],
  ...typeCommands,
  ...[bind, lbr],
  course,
  debug,
  cc,
  pas,
];
