import { SYSTEM_SUBSYSTEMS } from '../../../main/core/os/subsystems.ts';
import { code, list } from '../markdown.js';

const headingOf = ({ name, parameters }) => `${name}(${parameters.map((parameter) => parameter.name).join(', ')})`;

const describeCall = (call) => `${code(headingOf(call))}${call.interruptSide ? ' (I)' : ''}: ${call.summary}`;

function describeFamily({ name, summary, calls }) {
  return [`## ${name}`, summary, ...(calls.length > 0 ? [list(calls.map(describeCall))] : [])].join('\n\n');
}

export default function calls() {
  return SYSTEM_SUBSYSTEMS.flatMap(({ families = [] }) => families)
    .map(describeFamily)
    .join('\n\n');
}
