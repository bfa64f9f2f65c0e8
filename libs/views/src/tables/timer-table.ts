import type { Id } from '#contracts';
import type { Timer, Timers } from '#domain';
import { Memo } from '../memo.js';
import { inChunks, type Sql } from '../sql.js';

type WithoutDue<T> = T extends unknown ? Omit<T, 'due'> : never;

/** A timer is stored under the id of its item. A workspace's has no item, and goes under '', which is no item's id. */
const keyOf = (timer: WithoutDue<Timer>): [string, string] =>
  timer.kind === 'release' ? ['', timer.workspace] : [timer.id, `${timer.kind} ${timer.version}`];

/** What the scheduler has yet to do. */
export class TimerTable implements Timers {
  /** Every command asks whether any timer is set. */
  private readonly memo = new Memo<'next', Timer>();

  constructor(private readonly sql: Sql) {}

  /** Of those due at one time, the first that was set. */
  next(): Timer | undefined {
    return this.memo.get('next', () => this.sql.record('SELECT body FROM timers ORDER BY due, since LIMIT 1'));
  }

  of(id: Id): Timer[] {
    return this.sql.records('SELECT body FROM timers WHERE owner = ?', id);
  }

  scheduledWorkspaces(): Id[] {
    return this.sql.all("SELECT name FROM timers WHERE owner = ''");
  }

  /** The scheduled versions and workspaces, in no useful order. The timers of start and stop dates are left out. */
  *schedules(): Iterable<Timer> {
    const rows = inChunks<{ owner: string; name: string; body: string }>((last, limit) =>
      this.sql.all(
        `SELECT owner, name, body FROM timers WHERE (owner, name) > (?, ?) ORDER BY owner, name LIMIT ${limit}`,
        last?.owner ?? '',
        last?.name ?? '',
      ),
    );
    for (const { owner, name, body } of rows)
      if (!owner || name.startsWith('publish ')) yield JSON.parse(body) as Timer;
  }

  set(timer: Timer, position: number): void {
    this.changed.run(
      'REPLACE INTO timers VALUES (?, ?, ?, ?, ?)',
      ...keyOf(timer),
      timer.due,
      position,
      JSON.stringify(timer),
    );
  }

  clear(timer: WithoutDue<Timer>): void {
    this.changed.run('DELETE FROM timers WHERE owner = ? AND name = ?', ...keyOf(timer));
  }

  clearItem(id: Id): void {
    this.changed.run('DELETE FROM timers WHERE owner = ?', id);
  }

  forget(): void {
    this.memo.clear();
  }

  private get changed(): Sql {
    this.forget();
    return this.sql;
  }
}
