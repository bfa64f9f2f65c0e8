import { closeSync, openSync } from 'node:fs';
import { devNull } from 'node:os';
import { createLogger, loggedError } from './logging.js';

const thrownBy = (work) => {
  try {
    work();
  } catch (error) {
    return error;
  }
};

test('an error is logged with its type, code, message, frames and cause, and nothing else', () => {
  const error = Object.assign(new TypeError('It broke', { cause: new Error('Below') }), {
    code: 'E_BROKE',
    request: { body: 'an unpublished draft' },
  });
  expect(loggedError(error)).toEqual({
    type: 'TypeError',
    code: 'E_BROKE',
    message: 'It broke',
    stack: expect.arrayContaining([expect.stringContaining('logging.spec.ts')]),
    cause: { type: 'Error', message: 'Below', stack: expect.any(Array) },
  });
});

test.each([
  [new Error('Refused eyJhbGciOi.eyJzdWIi.c2ln-_x there'), 'Refused [token] there'],
  [new Error('Sent Bearer abc123'), 'Sent Bearer [token]'],
  [new Error('No esdb://admin:p@ss@db:2113'), 'No esdb://[password]@db:2113'],
  [new Error(thrownBy(() => JSON.parse('{"title": secret}')).message), 'The text is not valid JSON'],
  [{ title: 'secret' }, ''],
])('tokens, passwords and quoted content stay out of a message (%#)', (error, message) => {
  expect(loggedError(error)).toMatchObject({ message });
});

test('a log that cannot be written throws nothing', () => {
  const readOnly = openSync(devNull, 'r');
  const logger = createLogger('info', readOnly);
  expect(() => ['first', 'second'].forEach((message) => logger.warn({}, message))).not.toThrow();
  closeSync(readOnly);
});
