export { readProfile } from './read-profile.js';
export { isProfileFile } from './names.js';
