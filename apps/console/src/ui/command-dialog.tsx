import { Button } from '@mantine/core';
import { useId, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import type { Acknowledgement } from '#client';
import { useCommand, type Work } from '../api/command.js';
import { submitting } from './forms.js';
import { Problem } from './states.js';

interface Props<Result extends Acknowledgement> extends Work<Result> {
  title: string;
  confirm: string;
  danger?: boolean;
  disabled?: boolean;
  onClose: () => void;
  /** A function is given the refusal, and shows it itself. */
  children: ReactNode | ((error: Error | null) => ReactNode);
}

/** Asks before it sends a command, and stays open to show a refusal. The browser's own dialog looks after the focus. */
export function CommandDialog<Result extends Acknowledgement>(props: Props<Result>) {
  const { title, confirm, danger, disabled, onClose, children, send, done, after } = props;
  const dialog = useRef<HTMLDialogElement>(null);
  const heading = useId();
  const command = useCommand();
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    return () => element?.close();
  }, []);

  function finish() {
    onClose();
    after?.();
  }

  return (
    <dialog ref={dialog} aria-labelledby={heading} onCancel={onClose}>
      <form onSubmit={submitting(() => command.run({ send, done, after: finish }))}>
        <h2 id={heading}>{title}</h2>
        {typeof children === 'function' ? (
          children(command.error)
        ) : (
          <>
            {children}
            <Problem error={command.error} />
          </>
        )}
        <div className="actions">
          <Button variant="default" onClick={onClose}>
            Cancel
          </Button>
          <Button type="submit" color={danger ? 'red' : undefined} loading={command.pending} disabled={disabled}>
            {confirm}
          </Button>
        </div>
      </form>
    </dialog>
  );
}

/** Holds the one dialog that a component has open. Render `dialog`, and give `open` a function that makes one. */
export function useDialog() {
  const [dialog, setDialog] = useState<ReactNode>(null);
  return { dialog, open: (make: (close: () => void) => ReactNode) => setDialog(make(() => setDialog(null))) };
}
