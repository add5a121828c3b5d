/** Up to three frames of delay only hand work on to another task. More is a real timer. */
export const PROMPT = 50;
