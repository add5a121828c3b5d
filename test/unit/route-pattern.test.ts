import { toRoutePattern } from '../../lib/dsl/browser/route-pattern';

describe("A route's glob", () => {
  for (const [glob, matching, others] of [
    [
      '**/users',
      ['/users', '/a/users?page=2', '/users#top'],
      ['/in?next=/users', '/allusers', '/users/1'],
    ],
    ['users', ['/a/users'], ['/in?next=/users']],
    ['/img/*.png', ['/img/a.png?v=1'], ['/img/list?last=a.png', '/img/a/b.png']],
    ['/api/**/items', ['/api/items', '/api/v1/shop/items'], ['/apiitems', '/api/myitems']],
    ['/api/**', ['/api/', '/api/a/b?c=/d'], ['/apis']],
    ['**/*.{png,jp{,e}g}', ['/a/b.png', '/b.jpg', '/b.jpeg?w=1'], ['/b.gif']],
    ['{/a,/b?x=*}', ['/a?y', '/b?x=1'], ['/b', '/c/a']],
    ['/find?q=*&tags[]=a', ['/find?q=tea&tags[]=a'], ['/find', '/findXq=tea&tags[]=a']],
    ['/find?where={a:1,b:2}', ['/find?where={a:1,b:2}'], ['/find?where={a:1}']],
    ['http://a.test', ['/', '/?a'], ['/b']],
    ['/café', ['/caf%C3%A9'], ['/cafe']],
    ['*', ['/', '/a/b?c'], []],
  ]) {
    it(`${glob} takes ${matching.join(' and ')}`, () => {
      const expression = new RegExp(toRoutePattern(glob).source);
      [...matching, ...others]
        .filter((path) => expression.test(`http://a.test${path}`))
        .should.eql(matching);
    });
  }
});
