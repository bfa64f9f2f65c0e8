import { createTheme } from '@mantine/core';

const compact = { defaultProps: { size: 'xs' } };

/** The colours behind these names are set in theme.css. */
export const THEME = createTheme({
  primaryColor: 'teal',
  defaultRadius: 'sm',
  respectReducedMotion: true,
  components: {
    Button: compact,
    Checkbox: { defaultProps: { size: 'xs', radius: 3 } },
    Input: compact,
    InputWrapper: compact,
    Menu: { defaultProps: { shadow: 'md', withInitialFocusPlaceholder: false } },
    NativeSelect: compact,
    Radio: compact,
    SegmentedControl: { defaultProps: { size: 'xs', withItemsBorders: false } },
    TextInput: compact,
    Textarea: compact,
  },
});
