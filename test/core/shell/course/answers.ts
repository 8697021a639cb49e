// Answers to the lessons, each as changes to the starting files: for every file, pairs of old and new text.

const YOUR_PART = /^ *(\{|\/\*) YOUR PART.*\n/m;

const PASCAL_POLL = `repeat outcome := card^.status until outcome <> card_busy;
  if outcome = card_ok then status.all := status_$ok else status.all := store_$io_error;`;

export const PASCAL = {
  1: {
    'driver.pas': [
      ['internal;\n', 'internal;\nvar outcome: char;\n'],
      [/\{ YOUR PART.*\n.*/, PASCAL_POLL],
    ],
  },
  2: {
    'driver.pas': [
      [
        /\{ YOUR PART.*?store_\$io_error;/s,
        `status.all := status_$ok;
  while not job.done and (status.all = status_$ok) do
    if pbu_$wait(job.unit, 2000, false, status) = 1 then status.all := store_$timeout;
  if not job.done then job.card^.command := init_command
  else if job.outcome <> card_ok then status.all := store_$io_error;`,
      ],
    ],
    'interrupt.pas': [
      [YOUR_PART, '  job.outcome := job.card^.status;\n  job.done := true;\n'],
      ['[]', '[pbu_$interrupt_advance, pbu_$interrupt_enable]'],
    ],
  },
  3: {
    'driver.pas': [
      [
        YOUR_PART,
        '  pbu2_$wire(job.unit, buffer^, length, status);\n  if status.all <> status_$ok then return; {wired}\n',
      ],
      [
        YOUR_PART,
        '  pbu2_$unwire(job.unit, buffer^, length, command = read_command, undone);\n  if status.all = status_$ok then status := undone; {passed on}\n',
      ],
    ],
  },
  4: {
    'driver.pas': [
      ['internal;\nvar\n  undone', 'internal;\nvar\n  moved: integer32;\n  undone'],
      [
        /\{ YOUR PART.*\n.*/,
        `moved := 0;
  while (moved < length) and (status.all = status_$ok) do begin
    move_piece(command, addr(buffer^[moved]), min(length - moved, piece_size), place + moved, status);
    moved := moved + piece_size;
  end;`,
      ],
    ],
  },
  5: {
    'interrupt.pas': [
      ['  job.offset := job.offset + job.piece;\n', ''],
      ['  job.place :=', '  job.offset := job.offset + job.piece;\n  job.place :='],
    ],
  },
  6: {
    'interrupt.pas': [
      ['  job.card^.command := job.command;\n', ''],
      ['job.left - job.piece;\n', 'job.left - job.piece;\n  job.card^.command := job.command;\n'],
    ],
  },
};

export const C = {
  1: {
    'driver.c': [
      [YOUR_PART, '    while (card->status == card_busy) continue;\n'],
      ['status->all = status_$ok;', 'status->all = card->status == card_ok ? status_$ok : store_$io_error;'],
    ],
  },
  2: {
    'driver.c': [
      [
        /do job.outcome.*/,
        `while (!job.done)
        if (pbu_$wait(job.unit, 500, false, status) == 1) {
            job.card->command = init_command;
            status->all = store_$timeout;
            return;
        }`,
      ],
    ],
    'interrupt.c': [
      [YOUR_PART, '    job.outcome = job.card->status;\n    job.done = true;\n'],
      ['return 0', 'return pbu_$interrupt_advance | pbu_$interrupt_enable'],
    ],
  },
  3: {
    'driver.c': [
      [YOUR_PART, '    pbu_$wire(job.unit, buffer, length, status);\n    if (status->all) return;\n'],
      [
        YOUR_PART,
        '    pbu_$unwire(job.unit, buffer, length, true, &undone);\n    if (!status->all) *status = undone;\n',
      ],
    ],
  },
  4: {
    'driver.c': [
      [
        /\/\* YOUR PART.*\n.*/,
        `{
        long n;
        for (n = 0; n < length && !status->all; n += 3000)
            move_piece(command, buffer + n, length - n < 3000 ? length - n : 3000, place + n, status);
    }`,
      ],
    ],
  },
  5: {
    'interrupt.c': [
      ['    job.offset += job.piece;\n', ''],
      ['job.place += job.piece;', 'job.place += job.piece, job.offset += job.piece;'],
    ],
  },
  6: {
    'interrupt.c': [
      ['    job.card->command = job.command;\n', ''],
      ['job.left -= job.piece;\n', 'job.left -= job.piece;\n    job.card->command = job.command;\n'],
    ],
  },
};

/** Throws if the old text is not there, so that a changed starting file cannot leave a test with nothing to test. */
export function changed(text, changes) {
  return changes.reduce((current, [old, replacement]) => {
    const next = current.replace(old, () => replacement);
    if (next === current) throw new Error(`There is no ${old} to change.`);
    return next;
  }, text);
}
