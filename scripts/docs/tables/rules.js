import { RULES } from '../../../main/core/debug/verifier/rule-names.ts';
import { code, list } from '../markdown.js';

export default function rules() {
  return list(Object.entries(RULES).map(([name, { when }]) => `${code(name)}: ${when}.`));
}
