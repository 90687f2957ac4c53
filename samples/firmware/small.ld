/* Keeps the checked-in images small. Of their debug information, the libraries keep what a backtrace needs. */
SECTIONS
{
    /DISCARD/ : {
        */lib*.a:*(.debug_info .debug_abbrev .debug_aranges .debug_line* .debug_loc* .debug_r* .debug_str)
    }
}
