import { Slider } from '@mantine/core';
import { usePending, useRead, useWorkspaceTitle } from '../api/queries.js';
import { TimeInput } from '../ui/time-input.js';
import { momentsOf, stopAt } from './moments.js';
import { NOW, useView } from './view.js';

const RELEASES_ON_SLIDER = 30;

export function TimeSlider() {
  const { view, show } = useView();
  const { at = NOW } = view;
  const releases = useRead(['latest releases'], (client) => client.ask('ListReleases', { limit: RELEASES_ON_SLIDER }));
  const moments = momentsOf(releases.data?.items ?? [], usePending().data ?? [], useWorkspaceTitle());
  const stop = stopAt(moments, at);
  const exact = moments.find((moment) => moment.at === at);
  const label = exact?.label ?? (/^\d+$/.test(at) ? `Position ${at}` : 'A time of your choice');
  return (
    <>
      <Slider
        className="time-slider"
        size="sm"
        thumbSize={16}
        thumbLabel="Moment"
        thumbValueText={label}
        label={null}
        disabled={moments.length < 2}
        min={0}
        max={Math.max(1, moments.length - 1)}
        marks={moments.map((_, value) => ({ value }))}
        value={stop}
        onChange={(index) => show({ at: moments[index]?.at ?? NOW })}
      />
      <span className="time-label clip" title={label}>
        {label}
      </span>
      <TimeInput
        aria-label="Exact time"
        value={exact?.time ?? (/^\d+$/.test(at) ? null : at)}
        onChange={(time) => time && show({ at: time })}
      />
    </>
  );
}
