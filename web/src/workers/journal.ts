/** What a program has been told, so that it can be told the same when it runs again. */

const MOST_ENTRIES = 2e6;

export class Journal {
  private readonly entries: { question: string; answer: unknown }[] = [];
  private next = 0;
  isWhole = true;

  get isReplaying(): boolean {
    return this.next < this.entries.length;
  }

  /** The answer on record, or else a new one. */
  answer<T>(question: string, ask: () => T): T {
    const entry = this.entries[this.next];
    if (entry?.question === question) {
      this.next++;
      return entry.answer as T;
    }
    this.forgetRest();
    const answer = ask();
    this.isWhole &&= this.next < MOST_ENTRIES;
    if (this.isWhole) this.next = this.entries.push({ question, answer });
    return answer;
  }

  answersTo<T>(wanted: string): T[] {
    return this.entries.filter(({ question }) => question === wanted).map(({ answer }) => answer as T);
  }

  rewind(): void {
    this.next = 0;
  }

  forgetRest(): void {
    this.entries.length = this.next;
  }
}
