import { principalsOf } from './principals.js';

test('an actor that its caller has changed is judged as it is now', () => {
  const actor = { id: 'ann', groups: ['news'], roles: ['Editor'] };
  const own = () => [...principalsOf(actor)].slice(2);
  expect(own()).toEqual(['user:ann', 'group:news', 'role:Editor']);
  actor.roles[0] = 'Reader';
  expect(own()).toEqual(['user:ann', 'group:news', 'role:Reader']);
  actor.groups.pop();
  expect(own()).toEqual(['user:ann', 'role:Reader']);
  actor.id = 'bob';
  expect(own()).toEqual(['user:bob', 'role:Reader']);
  actor.id = null;
  expect([...principalsOf(actor)]).toEqual(['role:Anonymous']);
});
