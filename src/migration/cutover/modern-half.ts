// The modern half of a move: the one recurring charge that a request is to have.
import { formatDay } from '../../values/day.js';
import type { Payment } from '../calendar.js';
import type { RecurringCharge } from '../clients/modern-replies.js';
import { Refusal } from '../clients/remote.js';
import { fitOf, type Fit } from './fit.js';
import { Halt } from './halt.js';
import { bears, resumedData } from './mark.js';
import type { Request } from './requests-file.js';
import type { Servers } from './servers.js';
import type { Standing } from './standing.js';

const isActive = ({ status }: RecurringCharge) => status === 'ACTIVE';

export class ModernHalf {
  /** The recurring charge that this run or an earlier one made, unless it has been cancelled. */
  made: RecurringCharge | undefined;
  /** The latest that a run made and somebody has cancelled. */
  cancelled: RecurringCharge | undefined;
  /** A second one that has been withdrawn, but not before it had billed. */
  billedTwin: RecurringCharge | undefined;
  /** This run may have made one that it has not found. */
  isInDoubt = false;

  constructor(
    private readonly servers: Servers,
    private readonly request: Request,
    private readonly execute: boolean,
  ) {}

  async find(): Promise<void> {
    await this.#chooseFrom(await this.servers.modern.recurringCharges(String(this.request.id)));
  }

  /** What is not as it was asked for is deleted again. */
  async create(body: object, standing: Standing): Promise<void> {
    const { modern, mark } = this.servers;
    const { id, wasRepeated } = await this.#send(body);
    let listed = await modern.recurringChargesOnceActive(String(this.request.id));
    // No later run would know it, and each would make another.
    if (id !== undefined && !listed.some((each) => each.id === id && bears(mark, each))) {
      this.isInDoubt = !(await modern.delete(id)) || wasRepeated;
      listed = listed.filter((each) => each.id !== id);
    }
    await this.#chooseFrom(listed);
    if (!this.made) {
      const fault = 'The modern server took the request, and does not list it with its reference and data.';
      throw new Halt('refused', this.isInDoubt ? fault : `${fault} So it was deleted.`);
    }
    this.isInDoubt = false;

    const { fault } = await this.fit(this.made, standing);
    if (!fault) return;
    await this.withdraw();
    const question = `Is its date ${formatDay(this.servers.today())}?`;
    throw new Halt(
      'refused',
      `The modern server did not make what was asked, so that was deleted. ${fault} ${question}`,
    );
  }

  /** Takes over from a run that stopped before its cancellation. */
  async resume(made: RecurringCharge, standing: Standing): Promise<void> {
    const { modern, mark } = this.servers;
    const { fault } = await this.fit(made, standing);
    if (fault) throw new Halt('changed', `That does not fit the request. ${fault}`);
    if (this.execute && isActive(made))
      await modern.setData(made.id, resumedData(made, mark, this.request, this.servers.now()));
  }

  fit(made: RecurringCharge, standing: Standing): Promise<Fit> {
    return fitOf(this.servers.modern, made, this.request, standing, this.servers.today());
  }

  async skip({ id }: RecurringCharge, payments: Payment[]): Promise<void> {
    const { modern } = this.servers;
    for (const { date } of payments) {
      const occurrence = (await modern.occurrences(id)).find((each) => each.date === date);
      if (!occurrence)
        throw new Halt('refused', `Its payment of ${formatDay(date)} is paid already, and cannot be skipped.`);
      await modern.ignore(id, occurrence.id);
    }
  }

  async withdraw(): Promise<void> {
    if (this.made) await this.servers.modern.withdraw(this.made);
    this.made = undefined;
  }

  async #send(body: object): Promise<{ id: string | undefined; wasRepeated: boolean }> {
    const { modern } = this.servers;
    let wasRepeated = false;
    const hasLanded = async () => {
      wasRepeated = true;
      return (await modern.recurringCharges(String(this.request.id))).some(isActive);
    };
    this.isInDoubt = true;
    try {
      const id = await modern.create(body, hasLanded);
      return { id, wasRepeated };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // A refusal says nothing of an earlier try that got no answer.
      this.isInDoubt = wasRepeated;
      if (error.code !== 'first_occurrence_due_immediately') throw error;
      throw new Halt('due', 'On the modern server, the day of its next payment has come.');
    }
  }

  /** Keeps the oldest that bears the mark. */
  async #chooseFrom(listed: RecurringCharge[]): Promise<void> {
    const marked = listed.filter((each) => bears(this.servers.mark, each));
    const [made, ...twins] = marked.filter(({ isCancelled }) => !isCancelled);
    this.made = made;
    this.cancelled = marked.findLast(({ isCancelled }) => isCancelled);
    const rival = listed.find((each) => isActive(each) && !marked.includes(each));
    if (rival)
      throw new Halt(
        'conflict',
        `Recurring charge ${rival.id} has its reference, and is active. It has no mark of a cutover from this api_id.`,
      );

    // A call that timed out can still land after its repeat, and two runs can overlap.
    for (const twin of twins.filter(isActive)) {
      if (!this.execute) throw new Halt('conflict', `A second one, ${twin.id}, is too. --execute withdraws that.`);
      await this.servers.modern.withdraw(twin);
      if (twin.attempted > 0) this.billedTwin = twin;
    }
  }
}
