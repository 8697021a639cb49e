// The keywords of Domain C. They stand apart so that `crdrv` can avoid them without loading the compiler.
export const KEYWORDS = new Set(
  `auto break case char const continue default do double else enum extern float for goto if int long register return
  short signed sizeof static struct switch typedef union unsigned void volatile while
  std_$call #attribute #options __attribute __options`.split(/\s+/),
);
