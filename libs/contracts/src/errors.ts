import type { Id, Language } from './values.js';

export const ERROR_STATUS = {
  ValidationFailed: 400,
  InvalidAction: 400,
  NotSupported: 400,
  Unauthenticated: 401,
  AccessDenied: 403,
  TypeNotAllowed: 403,
  NotFound: 404,
  AlreadyExists: 409,
  RevisionConflict: 409,
  Conflict: 409,
  UniqueViolation: 409,
  MissingDependency: 409,
  HasSubpages: 409,
  Cycle: 409,
  Locked: 409,
  ApprovalRequired: 409,
  Cancelled: 409,
  TooLarge: 413,
  IdempotencyKeyReused: 422,
  Internal: 500,
  Unavailable: 503,
} as const;

export type ErrorCode = keyof typeof ERROR_STATUS;

export interface FieldError {
  path: string;
  detail: string;
}

/** Why one change stops a release. */
export interface Failure extends ErrorFacts {
  id: Id;
  language: Language;
  code: ErrorCode;
  detail: string;
}

export interface ErrorFacts {
  /** With `ValidationFailed`: each value at fault. */
  errors?: FieldError[];
  /** With `AccessDenied`: the permissions that the caller lacks. */
  missing?: string[];
  /** With `MissingDependency`: what must go first, or along. */
  dependencies?: { id: Id; language: Language }[];
  /** With `UniqueViolation`: the field whose value is taken. */
  field?: string;
  /** With `RevisionConflict`: the branch's revision now. */
  revision?: number;
  /** From a release: everything that stops it. */
  failures?: Failure[];
  /** From a batch: which command failed, counting from 0. */
  index?: number;
}

/** An error as RFC 9457 writes it. */
export interface Problem extends ErrorFacts {
  type: string;
  title: string;
  status: number;
  code: ErrorCode;
  detail: string;
}

/** A refusal. Its `code` is stable; its message says what to do. */
export class GalleyError extends Error {
  override readonly name = 'GalleyError';

  constructor(
    readonly code: ErrorCode,
    detail: string,
    readonly facts: ErrorFacts = {},
    options?: ErrorOptions,
  ) {
    super(detail, options);
  }

  get status(): number {
    return ERROR_STATUS[this.code];
  }

  toProblem(): Problem {
    const { code, status, message: detail, facts } = this;
    return { type: `urn:galley:error:${code}`, title: code, status, code, detail, ...facts };
  }
}

const ERRORS_LISTED = 100;
const ERRORS_SPELLED_OUT = 5;

export function validationFailed(errors: FieldError[]): GalleyError {
  const spelled = errors.slice(0, ERRORS_SPELLED_OUT).map(({ path, detail }) => `${path || 'The body'} ${detail}.`);
  if (errors.length > ERRORS_SPELLED_OUT) spelled.push(`And ${errors.length - ERRORS_SPELLED_OUT} more.`);
  return new GalleyError('ValidationFailed', spelled.join(' '), { errors: errors.slice(0, ERRORS_LISTED) });
}

/** `detail` goes on from the path, as in "startPublish is needed to schedule". */
export const invalid = (path: string, detail: string): GalleyError => validationFailed([{ path, detail }]);

/** Something that went through, but may not be what the caller meant. */
export interface Warning {
  code: string;
  detail: string;
}
