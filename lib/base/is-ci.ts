export const isCi = (): boolean => !/^(|0|false)$/i.test(process.env.CI ?? '');
