import { someoneOf } from './someone.js';

test('takes names with and without their prefixes', () => {
  expect(someoneOf({ user: ' user:ann', roles: 'role:Reviewer, Editor, role:', groups: 'group:board' })).toEqual({
    user: 'ann',
    roles: ['Reviewer', 'Editor'],
    groups: ['board'],
  });
});

test('a prefix counts for more than the box that it is typed into', () => {
  expect(someoneOf({ user: '', roles: 'group:board, user:ann', groups: '' })).toEqual({
    user: 'ann',
    roles: [],
    groups: ['board'],
  });
});
