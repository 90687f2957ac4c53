/*
 * Every kernel call, by number. Each processor's calls.S defines kernel_call, which makes a function that traps with
 * its C arguments still in place. A number never changes its meaning.
 */
kernel_call 0x00, hirtos_initialize
kernel_call 0x01, hirtos_start_scheduler
kernel_call 0x02, hirtos_cpu_id
kernel_call 0x03, hirtos_cpu_count
kernel_call 0x04, hirtos_tick_us
kernel_call 0x05, hirtos_time_us
kernel_call 0x06, hirtos_timestamp_us

kernel_call 0x10, hirtos_thread_create
kernel_call 0x11, hirtos_thread_current
kernel_call 0x12, hirtos_thread_priority
kernel_call 0x13, hirtos_thread_yield
kernel_call 0x14, hirtos_thread_delay
kernel_call 0x15, hirtos_thread_delay_until
kernel_call 0x16, hirtos_thread_suspend
kernel_call 0x17, hirtos_thread_resume
kernel_call 0x18, hirtos_thread_exit

kernel_call 0x20, hirtos_mutex_create
kernel_call 0x21, hirtos_mutex_acquire
kernel_call 0x22, hirtos_mutex_try_acquire
kernel_call 0x23, hirtos_mutex_release

kernel_call 0x30, hirtos_condvar_create
kernel_call 0x31, hirtos_condvar_wait
kernel_call 0x32, hirtos_condvar_wait_for
kernel_call 0x33, hirtos_condvar_signal
kernel_call 0x34, hirtos_condvar_broadcast

kernel_call 0x40, hirtos_timer_create
kernel_call 0x41, hirtos_timer_start
kernel_call 0x42, hirtos_timer_stop
kernel_call 0x43, hirtos_timer_running

kernel_call 0x50, __hirtos_exit
kernel_call 0x51, __hirtos_thread_return
kernel_call 0x52, __hirtos_next_callback
kernel_call 0x53, __hirtos_hold_preemption
kernel_call 0x54, __hirtos_allow_preemption
kernel_call 0x55, __hirtos_compare_exchange
kernel_call 0x56, __hirtos_pause
kernel_call 0x57, __hirtos_console_put
kernel_call 0x58, __hirtos_console_get
