/** What the translator has learnt about one instruction. It affects speed and nothing else. */
export class Profile {
  heat = 0;
}
