import { returns } from "../calls.ts";
import type { SMCHN, SMSFX } from "../handles.ts";

export const SOUND_CALLS = {
  smSFXLoad: returns<SMSFX>()({ path: "string" }),
  smSFXLoadFromMemory: returns<SMSFX>()({ data: "bytes", name: "string" }),
  smSFXPlay: returns<SMCHN>()({ fx: "number", vol: "number", pan: "number", pitch: "number", loop: "boolean" }),
  smSFXGetLengthf: returns<number>()({ fx: "number" }),
  smSFXGetLengthd: returns<number>()({ fx: "number" }),
  smSFXSetLoopPoint: returns()({ fx: "number", l: "number", r: "number" }),
  smSFXUseFileLoop: returns<{ l: number; r: number } | null>()({ fx: "number" }),
  smSFXFree: returns()({ fx: "number" }),
};

export const CHANNEL_CALLS = {
  smChannelVol: returns()({ chn: "number", vol: "number" }),
  smChannelPan: returns()({ chn: "number", pan: "number" }),
  smChannelPitch: returns()({ chn: "number", pitch: "number" }),
  smChannelPause: returns()({ chn: "number" }),
  smChannelResume: returns()({ chn: "number" }),
  smChannelStop: returns()({ chn: "number" }),
  smChannelPauseAll: returns()({}),
  smChannelResumeAll: returns()({}),
  smChannelStopAll: returns()({}),
  smChannelIsPlaying: returns<boolean>()({ chn: "number" }),
  smChannelGetPosf: returns<number>()({ chn: "number" }),
  smChannelSetPosf: returns()({ chn: "number", pos: "number" }),
  smChannelGetPosd: returns<number>()({ chn: "number" }),
  smChannelSetPosd: returns()({ chn: "number", pos: "number" }),
};
