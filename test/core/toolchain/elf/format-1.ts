// The object that format-1.bin holds. That file was written by the first release, and must stay readable for ever.
const symbol = (name, section, more = {}) => ({
  name,
  section,
  value: 0,
  size: 0,
  binding: 'global',
  kind: 'other',
  ...more,
});

export const FORMAT_1_OBJECT = {
  moduleName: 'modulé',
  sections: [
    {
      name: '.text',
      kind: 'code',
      size: 18,
      alignment: 2,
      // pea greeting; jsr puts; addq.l #4,sp; moveq #0,d0; rts
      bytes: Uint8Array.of(0x48, 0x79, 0, 0, 0, 0, 0x4e, 0xb9, 0, 0, 0, 0, 0x58, 0x8f, 0x70, 0, 0x4e, 0x75),
      relocations: [
        { offset: 2, kind: 'absolute32', symbol: 0, addend: 1 },
        { offset: 8, kind: 'absolute32', symbol: 3, addend: 0 },
      ],
    },
    {
      name: '.rodata',
      kind: 'constant',
      size: 4,
      alignment: 1,
      bytes: Uint8Array.of(0, 0x68, 0x69, 0),
      relocations: [],
    },
    {
      name: 'block',
      kind: 'data',
      size: 2048,
      alignment: 1024,
      relocations: [],
      overlay: true,
      marked: true,
      looks: true,
    },
  ],
  symbols: [
    symbol('.rodata', 1, { binding: 'local', kind: 'section' }),
    symbol('main', 0, { size: 18, kind: 'routine', marked: true }),
    symbol('puts', 'undefined'),
    symbol('puts', 'undefined', { gnuConvention: true }),
    symbol('dev_$count', 'common', { value: 2, size: 4, kind: 'data' }),
    symbol('limit', 'absolute', { value: 99, binding: 'weak' }),
  ],
  entry: 1,
  absoluteModules: ['one', 'two'],
  inlibs: ['/lib/a=b'],
  stackSize: 70000,
  bound: true,
  systype: 'bsd4.3',
  version: '1.2',
};
