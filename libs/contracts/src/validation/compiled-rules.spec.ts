import { validateSync } from 'class-validator';
import fc from 'fast-check';
import { COMMANDS, QUERIES } from '../catalogue.js';
import { compileRules } from './compiled-rules.js';

const VALUES = [
  undefined,
  null,
  true,
  0,
  1,
  1.5,
  '',
  'a',
  'no id',
  'published',
  'page',
  'Publish',
  '2030-01-01T00:00:00Z',
  [],
  {},
];

test.each(Object.entries({ ...COMMANDS, ...QUERIES }))(
  'the compiled rules of %s agree with class-validator',
  (_, contract) => {
    const { properties, passes } = compileRules(contract);
    const faultsOf = (instance) => validateSync(instance).map(({ property }) => property);
    const valid = new contract();
    for (const property of properties)
      valid[property] = VALUES.find(
        (value) => !faultsOf(Object.assign(new contract(), { [property]: value })).includes(property),
      );

    fc.assert(
      fc.property(fc.constantFrom(...properties), fc.constantFrom(...VALUES), (property, value) => {
        const instance = Object.assign(new contract(), valid, { [property]: value });
        expect(passes(instance)).toBe(faultsOf(instance).length === 0);
      }),
      { seed: 1, numRuns: 60 },
    );
  },
);
