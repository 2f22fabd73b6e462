/** A condition's value does not have its operator's shape. The message is for the person who wrote it. */
export class BadValue extends Error {
  constructor(
    message: string,
    /** The list item at fault. */
    readonly index?: number,
  ) {
    super(message);
  }
}
