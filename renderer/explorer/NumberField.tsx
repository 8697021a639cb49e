interface Props {
  label: string;
  /** Absent while the field is empty. */
  value: number | undefined;
  least: number;
  most: number;
  placeholder: string;
  onChange(value: number | undefined): void;
}

/** A whole number in a form, which the browser checks when the form is submitted. */
export function NumberField({ label, value, least, most, placeholder, onChange }: Props) {
  return (
    <label className="explorer-number">
      {label}{' '}
      <input
        type="number"
        min={least}
        max={most}
        placeholder={placeholder}
        value={value ?? ''}
        onChange={({ target }) => onChange(target.value === '' ? undefined : Number(target.value))}
      />
    </label>
  );
}
