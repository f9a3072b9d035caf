/** Requests and responses between two processes. A body crosses piece by piece as it is read, since an archive may be huge. */
type Fetch = (request: Request) => Promise<Response>;

interface Head {
  readonly headers: [string, string][];
  /** The number under which the sender offers the body. */
  readonly body: number | null;
}
type RequestHead = Head & Pick<Request, "url" | "method">;
type ResponseHead = Head & Pick<Response, "status">;

type Question = { readonly fetch: RequestHead } | { readonly read: number } | { readonly cancel: number };
type Answer = ResponseHead | Uint8Array | null;

export type Message =
  | { readonly id: number; readonly question: Question }
  | { readonly id: number; readonly answer: Answer }
  | { readonly id: number; readonly failure: string };

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** One end. What it posts must reach the other end's `receive`. */
export class Bridge {
  readonly #post: (message: Message) => void;
  readonly #serve: Fetch | undefined;
  readonly #awaited = new Map<number, PromiseWithResolvers<Answer>>();
  readonly #offered = new Map<number, ReadableStreamDefaultReader<Uint8Array>>();
  #count = 0;
  #broken: Error | null = null;

  constructor(post: (message: Message) => void, serve?: Fetch) {
    this.#post = post;
    this.#serve = serve;
  }

  async fetch(request: Request): Promise<Response> {
    const sent = { ...this.#offer(request), url: request.url, method: request.method };
    try {
      const head = (await this.#ask({ fetch: sent })) as ResponseHead;
      return new Response(this.#bodyOf(head), head);
    } finally {
      // A request that is refused may not have been read.
      if (sent.body !== null) this.#offered.delete(sent.body);
    }
  }

  receive(message: Message): void {
    const { id } = message;
    if ("question" in message) {
      this.#answer(message.question).then(
        (answer) => this.#post({ id, answer }),
        (error: unknown) => this.#post({ id, failure: messageOf(error) }),
      );
      return;
    }
    if ("answer" in message) this.#awaited.get(id)?.resolve(message.answer);
    else this.#awaited.get(id)?.reject(new Error(message.failure));
    this.#awaited.delete(id);
  }

  /** Fails all that waits for the other end, which is gone. */
  break(reason: Error): void {
    this.#broken = reason;
    for (const { reject } of this.#awaited.values()) reject(reason);
    this.#awaited.clear();
  }

  #ask(question: Question): Promise<Answer> {
    if (this.#broken) return Promise.reject(this.#broken);
    const [id, answer] = [this.#count++, Promise.withResolvers<Answer>()];
    this.#awaited.set(id, answer);
    this.#post({ id, question });
    return answer.promise;
  }

  async #answer(question: Question): Promise<Answer> {
    if ("fetch" in question) {
      const { url, ...head } = question.fetch;
      if (this.#serve === undefined) throw new Error("This end serves no requests.");
      const response = await this.#serve(new Request(url, { ...head, body: this.#bodyOf(head), duplex: "half" }));
      return { ...this.#offer(response), status: response.status };
    }
    const body = "read" in question ? question.read : question.cancel;
    const reader = this.#offered.get(body);
    const piece = "read" in question ? (await reader?.read())?.value : await reader?.cancel();
    if (piece === undefined) this.#offered.delete(body);
    // A view would take the whole of its buffer along.
    return piece === undefined ? null : new Uint8Array(piece);
  }

  #offer({ headers, body }: Request | Response): Head {
    const number = this.#count++;
    if (body !== null) this.#offered.set(number, body.getReader());
    return { headers: [...headers], body: body && number };
  }

  #bodyOf({ body }: Head): ReadableStream<Uint8Array> | null {
    if (body === null) return null;
    return new ReadableStream({
      pull: async (controller) => {
        const piece = (await this.#ask({ read: body })) as Uint8Array | null;
        if (piece === null) controller.close();
        else controller.enqueue(piece);
      },
      cancel: async () => void (await this.#ask({ cancel: body })),
    });
  }
}
