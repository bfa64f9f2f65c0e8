import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useId, useRef, useState, type KeyboardEvent } from 'react';
import type { Id } from '#client';
import { TreeEntry, usePendingStatuses } from './tree-entry.js';
import type { Row } from './tree-rows.js';

const ROW_HEIGHT = 30;
const INDENT = 16;

interface Props {
  rows: Row[];
  selected: Id | undefined;
  busy: boolean;
  onSelect: (id: Id) => void;
  onUnfold: (id: Id, pages: number) => void;
}

/** Draws only the rows in sight. The focus stays on the tree, which names its active row. */
export function Tree({ rows, selected, busy, onSelect, onUnfold }: Props) {
  const scroller = useRef<HTMLDivElement>(null);
  const prefix = useId();
  const statusesOf = usePendingStatuses();
  const list = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 12,
  });

  const [activeKey, setActiveKey] = useState<string>();
  const selectedIndex = rows.findIndex(({ key }) => key === selected);
  const found = rows.findIndex(({ key }) => key === activeKey);
  const active = found >= 0 ? found : Math.max(0, selectedIndex);

  const scrolledTo = useRef<Id>(undefined);
  useEffect(() => {
    if (selectedIndex < 0 || scrolledTo.current === selected) return;
    scrolledTo.current = selected;
    setActiveKey(selected);
    list.scrollToIndex(selectedIndex);
  }, [list, selected, selectedIndex]);

  function moveTo(index: number) {
    if (!rows[index]) return;
    setActiveKey(rows[index].key);
    list.scrollToIndex(index);
  }

  function press(row: Row, index: number) {
    setActiveKey(row.entry ? row.key : rows[index - 1]?.key);
    if (row.entry) onSelect(row.entry.id);
    else onUnfold(row.parent, row.pages + 1);
  }

  function onKeyDown(event: KeyboardEvent) {
    const row = rows[active];
    if (!row || event.altKey || event.ctrlKey || event.metaKey) return;
    const parent = () => rows.findLastIndex(({ depth }, index) => index < active && depth < row.depth);
    const keys: Record<string, () => void> = {
      ArrowDown: () => moveTo(active + 1),
      ArrowUp: () => moveTo(active - 1),
      Home: () => moveTo(0),
      End: () => moveTo(rows.length - 1),
      ArrowRight: () => (row.entry?.hasChildren && !row.open ? onUnfold(row.key, 1) : moveTo(active + 1)),
      ArrowLeft: () => (row.entry && row.open ? onUnfold(row.key, 0) : moveTo(parent())),
      Enter: () => press(row, active),
      ' ': () => press(row, active),
    };
    if (!Object.hasOwn(keys, event.key)) return;
    event.preventDefault();
    keys[event.key]?.();
  }

  const inSight = list.getVirtualItems();
  return (
    <div
      ref={scroller}
      className="tree"
      role="tree"
      aria-label="Pages and records"
      aria-busy={busy}
      aria-activedescendant={inSight.some(({ index }) => index === active) ? `${prefix}-${active}` : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div role="none" style={{ height: list.getTotalSize() }}>
        {inSight.map(({ index, start }) => {
          const row = rows[index];
          return (
            row && (
              <div
                key={row.key}
                id={`${prefix}-${index}`}
                role="treeitem"
                aria-level={row.depth}
                aria-selected={row.key === selected}
                aria-expanded={row.entry?.hasChildren ? row.open : undefined}
                data-active={index === active}
                style={{ top: start, height: ROW_HEIGHT, paddingLeft: (row.depth - 1) * INDENT }}
                onClick={() => press(row, index)}
              >
                {row.entry ? (
                  <TreeEntry
                    row={row}
                    statuses={statusesOf(row.entry)}
                    onToggle={() => onUnfold(row.key, row.open ? 0 : 1)}
                  />
                ) : (
                  <span className="tree-more">Show more</span>
                )}
              </div>
            )
          );
        })}
      </div>
    </div>
  );
}
