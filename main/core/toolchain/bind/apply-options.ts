// The options that name a section or a global, applied once all the modules are known.
import type { Section } from '../elf/object-file.ts';
import type { Globals } from './globals.ts';
import { ALL, type Binding, type SectionChange } from './request.ts';
import { defaultSections } from './section-names.ts';

function changeSection(section: Section, request: SectionChange, binding: Binding): void {
  if (request.change === 'align') section.alignment = Math.max(section.alignment, request.boundary);
  else if (request.change === 'read-only') section.kind = section.kind === 'data' ? 'constant' : section.kind;
  else if (section.kind === 'data' || !request.on) section[request.change] = request.on;
  else binding.error(`section ${request.name} cannot be shared, because it is not a data section`);
}

/** Scripts for Apollo's C name a global variable as a section. Here it is a global, so do what comes to the same. */
function changeVariable(request: SectionChange, globals: Globals, binding: Binding): void {
  const global = globals.findDefined(request.name);
  const symbol = global?.definition;
  if (!global || !symbol || symbol.kind === 'routine') {
    const text = `there is no section "${request.name}"`;
    // A buffer that is not aligned makes wrong transfers, with nothing to show why.
    if (request.change === 'align') binding.error(text);
    else binding.warn(text);
  } else if (request.change === 'looks') {
    if (request.on) Object.assign(global, { definition: undefined, definer: undefined, required: true });
  } else if (symbol.section === 'common') {
    const section = globals.allocate(symbol, symbol.name);
    section.overlay = true;
    changeSection(section, request, binding);
    if (request.change === 'marked') symbol.marked = request.on;
  } else if (request.change === 'marked') {
    symbol.marked = request.on;
  } else {
    binding.error(`"${request.name}" is a variable and not a section; declare it in a section of its own`);
  }
}

function sectionsNamed(name: string, sections: Section[], binding: Binding): Section[] | undefined {
  // The default sections are left out: two libraries never mean to share all their variables.
  if (name === ALL) return sections.filter((section) => section.kind === 'data' && !section.name.startsWith('.'));
  const section = binding.findNamed(sections, (each) => each.name, name);
  return section ? [section] : defaultSections(sections, name);
}

export function applyOptions(sections: Section[], globals: Globals, binding: Binding): void {
  const { sectionChanges, marks, allocatesCommons } = binding.options;
  for (const request of sectionChanges) {
    const named = sectionsNamed(request.name, sections, binding);
    if (named) for (const section of named) changeSection(section, request, binding);
    else changeVariable(request, globals, binding);
  }
  for (const { name, on } of marks) {
    const symbol = globals.findDefined(name)?.definition;
    if (symbol) symbol.marked = on;
    else binding.warn(`cannot ${on ? 'mark' : 'unmark'} "${name}": no module defines it`);
  }
  for (const { definition } of globals.all) {
    if (allocatesCommons && definition?.section === 'common') globals.allocate(definition, '.bss');
  }
}
