// A bare machine, driven through one card's registers as a driver would drive it.
import { deviceAddressOf } from '../../main/core/machine/bus/buses.ts';
import { TICKS_PER_MICROSECOND } from '../../main/core/machine/clock.ts';
import { configure } from '../../main/core/machine/configuration.ts';
import { createMachineState, Machine } from '../../main/core/machine/machine.ts';

export function cardBench(name, options = {}) {
  const machine = new Machine(createMachineState(configure({ memoryMegabytes: 1, ...options })));
  machine.powerOn();
  const card = machine.findCard(name);
  const at = (offset) =>
    deviceAddressOf({ bus: card.controller.bus, space: 'registers', address: card.setup.csr + offset });
  const misuses = [];
  machine.events.on('registerMisused', ({ kind, register }) => misuses.push(`${kind} ${register}`));
  return {
    machine,
    card,
    misuses,
    ram: machine.processor.ram,
    read: (offset, size = 1) => machine.readDevice(at(offset), size),
    write: (offset, value, size = 1) => machine.writeDevice(at(offset), size, value),
    isRequesting: () => machine.requestedLevels !== 0,
    pass(microseconds) {
      machine.clock.skip(Math.round(microseconds * TICKS_PER_MICROSECOND));
      machine.fireDueEvents();
    },
  };
}
