/* A header of its own, for a skin whose headers must bring no other names into the application. */
#ifndef HIRTOS_UNSUPPORTED

/* On a declaration: any use of it fails the build with this message. */
#if __has_attribute(__unavailable__)
#define HIRTOS_UNSUPPORTED(why) __attribute__((__unavailable__("not supported on HiRTOS: " why)))
#else
#define HIRTOS_UNSUPPORTED(why) __attribute__((__error__("not supported on HiRTOS: " why)))
#endif

#endif
