export const greet = (name = 'stranger'): string => `Hello, ${name}`;
