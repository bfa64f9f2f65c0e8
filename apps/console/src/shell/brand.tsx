import mark from './mark.svg';

export const Brand = () => (
  <span className="brand">
    <img src={mark} alt="" width={22} height={22} />
    Galley
  </span>
);
