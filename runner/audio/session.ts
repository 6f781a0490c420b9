/**
 * An iPhone's silent switch mutes Web Audio unless the page says that its sound is what the user came for. That also
 * stops other apps' music, so a page that is muted takes it back.
 */
export function claimAudioSession(isAudible: boolean): void {
  const session: { type: string } | undefined = Reflect.get(navigator, "audioSession");
  if (session) session.type = isAudible ? "playback" : "auto";
}
