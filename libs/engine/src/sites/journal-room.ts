/** Every site's journal may be this long: 1 MiB. */
export const OWN_PAGES = 256;
/** What all journals together may take beyond that: 192 MiB, which is enough for eight very busy sites. */
export const SHARED_PAGES = 49_152;

let sparePages = SHARED_PAGES;

/** The disk space for one site's journal. Without a limit for all together, some hundred busy sites would take gigabytes. */
export class JournalRoom {
  private borrowed = 0;

  /** Takes room for a journal of that length. If too little is left, it takes none and gives false. */
  growTo(pages: number): boolean {
    const wanted = Math.max(0, pages - OWN_PAGES - this.borrowed);
    if (wanted > sparePages) return false;
    sparePages -= wanted;
    this.borrowed += wanted;
    return true;
  }

  /** To be called when the journal's file is emptied or closed. Until then, the file keeps its greatest length. */
  giveBack(): void {
    sparePages += this.borrowed;
    this.borrowed = 0;
  }
}
