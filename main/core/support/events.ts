/** How a layer tells later layers what happened. Listeners only watch: they are no part of the node's state. */
export class Events<Payloads> {
  private readonly listeners: { [Name in keyof Payloads]?: ((payload: Payloads[Name]) => void)[] } = {};

  /** Returns a function that stops listening. */
  on<Name extends keyof Payloads>(name: Name, listener: (payload: Payloads[Name]) => void): () => void {
    this.listeners[name] = [...(this.listeners[name] ?? []), listener];
    return () => {
      this.listeners[name] = this.listeners[name]?.filter((other) => other !== listener);
    };
  }

  emit<Name extends keyof Payloads>(name: Name, payload: Payloads[Name]): void {
    const listeners = this.listeners[name];
    if (listeners) for (const listener of listeners) listener(payload);
  }
}
