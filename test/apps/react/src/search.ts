import { TEAS } from '@/features/teas';

export const search = (words: string): string[] => TEAS.filter((tea) => tea.includes(words));
