import { search } from './search';

it.each([['Sen', ['Sencha']]])('finds %s', (words, teas) => expect(search(words)).toEqual(teas));
