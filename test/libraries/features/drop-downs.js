const WITH_ALL_KINDS = [
  'tom-select',
  'slim-select',
  'react-select',
  'mantine',
  'react-aria',
  'element-plus',
];

for (const library of [...WITH_ALL_KINDS, 'material-web']) {
  feature(`Drop-downs of ${library}`, (context, browser, $) => {
    beforeEach(() => context.open(library));

    it('choose one, again, and another whose name holds it', () => {
      for (const fruit of ['Grapefruit', 'Grapefruit', 'Grape']) {
        $({ field: 'Fruit' }).select(fruit).should.have.value(fruit);
        context.shouldHold({ fruit });
      }
    });

    it('fail for an option that is not there', () => {
      expect(() => $({ field: 'Fruit' }).select('Plum')).to.throw('it had no option "Plum"');
      context.shouldHold({ fruit: 'Apple' });
    });

    if (!WITH_ALL_KINDS.includes(library)) return;

    it('choose several, in place of what was chosen', () => {
      $({ field: 'Basket' }).select(['Lime', 'Pear']);
      context.shouldHold({ basket: 'Lime,Pear' });
      $({ field: 'Basket' }).select(['Mango', 'Pear']);
      context.shouldHold({ basket: 'Mango,Pear' });
      $({ field: 'Fruit' }).select('Lime');
      context.shouldHold({ fruit: 'Lime', basket: 'Mango,Pear' });
    });

    it('choose far down a long list', () => {
      $({ field: 'Room' }).select('Room 333');
      context.shouldHold({ room: 'Room 333' });
    });
  });
}
