/** Goes on at once if the value is there already. Most requests then need no promise, which is much of a short one's cost. */
export const whenReady = <T, R>(value: T | Promise<T>, next: (value: T) => R) =>
  value instanceof Promise ? value.then(next) : next(value);
