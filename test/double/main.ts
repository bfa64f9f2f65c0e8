// Runs the EventStoreDB double until it is stopped: npm run double -- --port 0
import { parseArgs } from 'node:util';
import { StoreDouble } from './double.js';

const { values } = parseArgs({ options: { port: { type: 'string', default: '2113' } } });
const double = await StoreDouble.start({ port: Number(values.port) });
console.log(`Listening on ${double.url}`);
