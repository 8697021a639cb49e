// The sample drivers that each model can run.

function sample(card, { folder = `${card}_example`, ddf = `/dev/${card}`, language = 'pas' } = {}) {
  return { card: `${card}0`, folder, ddf, program: `${card}_test`, source: `${card}_lib.${language}` };
}

const bulkMemory = [sample('bm'), sample('bm', { folder: 'bm_example_c', language: 'c' })];

export const SAMPLES = {
  dn570: [...bulkMemory, sample('mt', { ddf: '/dev/mt0' }), sample('disk'), sample('fb')],
  dn660: bulkMemory,
  dn3000: [sample('uart', { ddf: '/dev/uart0', language: 'c' }), sample('adc', { language: 'c' })],
};
