/* Arm's FreeRTOSConfig.h includes this for the Event Recorder's trace macros. Without a recorder there are none. */
