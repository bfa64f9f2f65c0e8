import { ActionIcon, Button, Menu, useComputedColorScheme, useMantineColorScheme } from '@mantine/core';
import { ChevronDown, Moon, Sun } from 'lucide-react';
import { Link, useLocation } from 'wouter';
import { useSite } from '../api/site.js';
import { useSession } from '../session/session.js';
import { Brand } from './brand.js';

const SECTIONS = ['Content', 'Workspaces', 'Releases', 'Events', 'Trash'];

function ThemeSwitch() {
  // Stopping transitions would take a style element, which the content security policy forbids.
  const { setColorScheme } = useMantineColorScheme({ keepTransitions: true });
  const other = useComputedColorScheme() === 'dark' ? 'light' : 'dark';
  return (
    <ActionIcon
      variant="subtle"
      color="gray"
      aria-label={`Use the ${other} theme`}
      onClick={() => setColorScheme(other)}
    >
      {other === 'dark' ? <Moon /> : <Sun />}
    </ActionIcon>
  );
}

export function TopBar() {
  const { user, signOut } = useSession();
  const { settings, offline } = useSite();
  const [location, navigate] = useLocation();
  return (
    <header className="top-bar">
      <div className="top-bar-site">
        <Brand />
        <span className="muted clip">/ {settings.id}</span>
      </div>
      <nav className="tabs" aria-label="Sections">
        {SECTIONS.map((name) => {
          const href = `/${name.toLowerCase()}`;
          return (
            <Link key={name} href={href} aria-current={location.startsWith(href) ? 'page' : undefined}>
              {name}
            </Link>
          );
        })}
      </nav>
      <div className="top-bar-user">
        <span role="status">{offline && <span className="tag amber">Reconnecting</span>}</span>
        <ThemeSwitch />
        <Menu position="bottom-end">
          <Menu.Target>
            <Button variant="default" maw={180} rightSection={<ChevronDown />}>
              {user}
            </Button>
          </Menu.Target>
          <Menu.Dropdown>
            <Menu.Item onClick={() => navigate('~/console')}>Switch site</Menu.Item>
            <Menu.Item onClick={() => signOut()}>Sign out</Menu.Item>
          </Menu.Dropdown>
        </Menu>
      </div>
    </header>
  );
}
