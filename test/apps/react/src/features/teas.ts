export const TEAS = ['Assam', 'Sencha', 'Rooibos'];
