import { createTheme } from '@mantine/core';

const compact = { defaultProps: { size: 'xs' } };

/** The colours behind these names are set in theme.css. */
export const THEME = createTheme({
  primaryColor: 'teal',
  defaultRadius: 'sm',
  respectReducedMotion: true,
  components: {
    Button: compact,
    Checkbox: compact,
    Input: compact,
    InputWrapper: compact,
    NativeSelect: compact,
    Radio: compact,
    SegmentedControl: compact,
    TextInput: compact,
    Textarea: compact,
  },
});
