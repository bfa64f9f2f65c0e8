import { useGalley } from '#test/kit/galley';

const galley = await useGalley();

test('many sites that write at once are spread over turns of the event loop, so that other requests get through', async () => {
  const sites = [];
  for (let count = 0; count < 30; count++) sites.push(await galley.newSite());
  const savesInTurn = [0];
  for (const site of sites) galley.before(site, 'Saving', () => void savesInTurn[savesInTurn.length - 1]++);
  const countTurns = () => {
    savesInTurn.push(0);
    nextTurn = setImmediate(countTurns);
  };
  let nextTurn = setImmediate(countTurns);

  await Promise.all(sites.map((site) => site.page('a'))).finally(() => clearImmediate(nextTurn));

  expect(savesInTurn.reduce((sum, saves) => sum + saves)).toBe(30);
  expect(Math.max(...savesInTurn)).toBeLessThanOrEqual(16);
});
