// Mechanical mistakes in a driver's source, in Pascal or C. Each changes one line, or swaps two.

const COMMENT = /\{[^}]*\}\s*$|\/\*.*\*\/\s*$/;
const OPENS_OR_ENDS =
  /\b(begin|end|else|while|repeat|until|for|with|procedure|function|var|const|type|define|module|extern|static|return|exit)\b|[{}]/;
const CALL = /^(if .*(then|\)) )?(([\w.>-]+ :?= )?(?!if\b|chr|ord|addr|[\w$]*_t\()[a-z][\w$]*\(.*\)|[a-z][\w$]*);$/;
const ASSIGNMENT = /^(if .*(then|\)) )?[*\w][\w$.^>[\] -]* [:+]?= .*;$/;
/** The third argument of these calls is a length. */
const LENGTH_ARGUMENT = /(pbu2?_\$(?:wire|unwire|map|unmap)\([^,]+, [^,]+, )([^,]+)/;
const COUNT_REGISTER = /(csr\w*(?:\^\.|->|\.)count :?= )([^;]+)/;
const FLAGS = [
  [/\btrue\b/, 'false'],
  [/\bfalse\b/, 'true'],
  [/pbu_\$interrupt_enable/, 'pbu_$$interrupt_advance'],
  [/pbu_\$interrupt_advance/, 'pbu_$$interrupt_enable'],
];

/** Comment lines become empty, and so do those outside any routine's body. */
function statementsOf(lines) {
  let inComment = false;
  return lines.map((line) => {
    const code = inComment ? '' : line.replace(COMMENT, '').trimEnd();
    const opens = /^\s*(\{ |\/\*)/.test(code);
    inComment = (inComment || opens) && !/\}|\*\//.test(line);
    return opens || !/^\s/.test(code) ? '' : code.trim();
  });
}

/** Each has its `kind`, `line`, a `change` in words, and the whole new `text`. */
export function mutantsOf(source, isPascal) {
  const lines = source.split('\n');
  // In Pascal, a name and `=` declare a constant.
  const statements = statementsOf(lines).map((text) => (isPascal && /^[\w$]+ += /.test(text) ? '' : text));
  const isWhole = (index) =>
    statements[index] && !OPENS_OR_ENDS.test(statements[index]) && !/(then|else|do|\))$/.test(statements[index - 1]);
  const isSimple = (index) => isWhole(index) && (CALL.test(statements[index]) || ASSIGNMENT.test(statements[index]));
  const half = isPascal ? 'div' : '/';
  return statements.flatMap((statement, index) => {
    const mutants = [];
    const add = (kind, change, ...replacement) => {
      const text = [...lines.slice(0, index), ...replacement, ...lines.slice(index + replacement.length)].join('\n');
      mutants.push({ kind, line: index + 1, change, text });
    };
    const alter = (kind, pattern, replacement) => {
      const changed = statement.replace(pattern, replacement);
      if (changed !== statement) add(kind, changed, `  ${changed}`);
    };
    if (isWhole(index) && CALL.test(statement)) add('drop', statement, '');
    if (isSimple(index) && isSimple(index + 1)) {
      add('swap', `${statements[index + 1]} ${statement}`, lines[index + 1], lines[index]);
    }
    for (const pattern of [LENGTH_ARGUMENT, COUNT_REGISTER]) {
      alter('length', pattern, `$1($2) ${half} 2`);
      alter('length', pattern, '$1($2) + 2');
    }
    for (const [pattern, replacement] of FLAGS) alter('flag', pattern, replacement);
    return mutants;
  });
}
