import type { Commit } from '../event-log.js';
import {
  checksum,
  TransferRefused,
  isCommit,
  isHeader,
  isObject,
  LAYOUT,
  type Header,
  type Tally,
} from './export-format.js';

/** Checks the lines of an export one by one. It serves for a single pass over a file. */
export class ExportReader {
  tally: Tally = { commits: 0, position: 0 };
  private header: Header | undefined;
  private ended = false;
  private line = 0;
  private sum = '';

  /** `format` is the newest event format that this program knows. */
  constructor(private readonly format: number) {}

  /** Takes the next line, and returns its commit if it holds one. */
  take(text: string): Commit | undefined {
    this.line++;
    if (text.trim() === '') return undefined;
    if (this.ended) this.refuse('follows the end of the export. A file holds one site');
    const { checksum: stated, ...content } = this.parse(text);
    const isFirst = !this.header;
    if (isFirst) this.takeHeader(content);

    this.sum = checksum(this.sum, JSON.stringify(content));
    if (stated !== this.sum) this.refuse('fails its checksum: it was changed, or a line before it is missing');
    if (isFirst) return undefined;
    if (!isObject(content.end)) return this.takeCommit(content.commit);
    if (content.end.commits !== this.tally.commits || this.tally.commits === 0) {
      this.refuse(`ends the export with the wrong count: there are ${this.tally.commits} commits`);
    }
    this.ended = true;
    return undefined;
  }

  /** To be called after the last line. */
  finish(): Header {
    if (!this.header) throw new TransferRefused('The file is empty.');
    if (!this.ended) this.refuse('is the last, but not the end of the export: the file was cut short');
    return this.header;
  }

  private parse(text: string): Record<string, unknown> {
    try {
      const value: unknown = JSON.parse(text);
      if (isObject(value)) return value;
    } catch {
      // The parser's own message would quote content.
    }
    return this.refuse(this.header ? 'is not a JSON object: it is damaged or cut short' : NO_HEADER);
  }

  private takeHeader(content: Record<string, unknown>): void {
    if (!isHeader(content)) this.refuse(NO_HEADER);
    if (content.layout > LAYOUT) this.refuse(`announces export layout ${content.layout}, which needs a newer Galley`);
    this.requireKnown(content.format);
    this.header = content;
  }

  private takeCommit(commit: unknown): Commit {
    if (!isCommit(commit)) this.refuse('is not a commit');
    this.requireKnown(commit.format);
    const position = this.tally.position + commit.events.length;
    if (commit.position !== position) this.refuse(`ends at position ${commit.position}, but should at ${position}`);
    this.tally = { commits: this.tally.commits + 1, position };
    return commit;
  }

  private requireKnown(format: number): void {
    if (format <= this.format) return;
    this.refuse(`has event format ${format}, and this Galley reads up to ${this.format}: upgrade Galley`);
  }

  private refuse(fault: string): never {
    throw new TransferRefused(`Line ${this.line} ${fault}.`);
  }
}

const NO_HEADER = 'is not the header of a Galley export, which is uncompressed JSON Lines as `galley export` writes it';
