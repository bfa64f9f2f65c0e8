import { Button } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { collect } from '../api/queries.js';
import { useSession } from '../session/session.js';
import { Loaded } from '../ui/states.js';
import { Entrance } from './entrance.js';

export function SitePicker() {
  const { galley, signOut } = useSession();
  const sites = useQuery({ queryKey: ['sites'], queryFn: ({ signal }) => collect(galley.sites({ signal })) });
  return (
    <Entrance title="Choose a site">
      <Loaded query={sites}>
        {(found) =>
          found.length ? (
            <ul className="rows">
              {found.map(({ id }) => (
                <li key={id}>
                  <Link href={`/${id}`}>{id}</Link>
                </li>
              ))}
            </ul>
          ) : (
            <p className="muted">No site grants anything to this token. A superuser makes one with CreateSite.</p>
          )
        }
      </Loaded>
      <Button variant="default" onClick={() => signOut()}>
        Sign out
      </Button>
    </Entrance>
  );
}
