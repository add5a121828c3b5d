import { expect, it } from 'vitest';
import { greet } from './greet';

it('greets', () => expect(greet('Ann')).toBe('Hello, Ann'));
