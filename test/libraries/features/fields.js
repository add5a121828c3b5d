feature('Fields', (context, browser, $) => {
  const cases = {
    imask: [
      ['Phone', '2025550123', { Phone: '12025550123' }],
      ['Price', '1234.5', { Price: '1234.5' }],
      ['Day', '24.12.2001', { Day: '24.12.2001' }],
      ['Plate', 'ab123', { Plate: 'AB123' }],
    ],
    mantine: [
      ['Price', '1234.5', { price: 1234.5 }],
      ['Volume', '85', { volume: 85 }],
      ['Code', '4711', { codes: ['4711'] }],
    ],
    'react-aria': [
      ['Born', '1999-01-31', { born: '1999-01-31' }],
      ['Born', '12/24/2001', { born: '2001-12-24' }],
      ['Starts', '21:05', { starts: '21:05:00' }],
      ['Volume', '85', { volume: 85 }],
    ],
    'element-plus': [
      ['Price', '12', { price: 12 }],
      ['Volume', '85', { volume: 85 }],
    ],
    'material-web': [
      ['City', 'Lima', { city: 'Lima' }],
      ['Volume', '85', { volume: '85' }],
    ],
    nouislider: [['Volume', '85', { volume: 85 }]],
  };
  for (const [library, fields] of Object.entries(cases)) {
    for (const [field, text, held] of fields) {
      it(`of ${library}: ${field} is filled with ${text}`, () => {
        context.open(library);
        $({ field }).fill(text);
        context.shouldHold(held);
      });
    }
  }

  for (const [library, field, text, held] of [
    ...cases.imask.map((one) => ['imask', ...one]),
    ['mantine', 'Code', '4711', { codes: ['4711'] }],
    ['react-aria', 'Born', '12242001', { born: '2001-12-24' }],
  ]) {
    it(`of ${library}: ${field} is typed in`, () => {
      context.open(library);
      $({ field }).type(text);
      context.shouldHold(held);
    });
  }

  it('fail where a mask cuts the text short, and clear one', () => {
    context.open('imask');
    expect(() => $({ field: 'Price' }).fill('99999')).to.throw('the page left its value as');
    $({ field: 'Phone' }).fill('2025550123').clear();
    context.shouldHold({ Phone: '1' });
  });

  for (const library of ['mantine', 'react-aria', 'element-plus', 'material-web']) {
    it(`of ${library}: a switch is checked`, () => {
      context.open(library);
      $({ field: 'Alerts' }).check().should.be.checked;
      context.shouldHold({ alerts: library === 'material-web' ? 'on' : true });
    });
  }

  it('of material-web: a radio button that keeps its state to itself is checked', () => {
    context.open('material-web');
    $({ field: 'Large' }).check();
    $({ field: 'Small' }).should.not.be.checked;
    context.shouldHold({ size: 'large' });
  });
});
