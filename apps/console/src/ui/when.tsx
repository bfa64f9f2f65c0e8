import { timeText } from './wording.js';

/** In the browser's zone, with the exact UTC time on hover. */
export const When = ({ time }: { time: string }) => (
  <time dateTime={time} title={time}>
    {timeText(time)}
  </time>
);
