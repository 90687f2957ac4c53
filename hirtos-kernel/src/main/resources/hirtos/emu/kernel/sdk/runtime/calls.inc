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
kernel_call 0x07, hirtos_scheduler_started
kernel_call 0x08, hirtos_in_interrupt
kernel_call 0x09, hirtos_debug_set_led

kernel_call 0x10, hirtos_thread_create
kernel_call 0x11, hirtos_thread_current
kernel_call 0x12, hirtos_thread_priority
kernel_call 0x13, hirtos_thread_yield
kernel_call 0x14, hirtos_thread_delay
kernel_call 0x15, hirtos_thread_delay_until
kernel_call 0x16, hirtos_thread_suspend
kernel_call 0x17, hirtos_thread_resume
kernel_call 0x18, hirtos_thread_exit
kernel_call 0x19, hirtos_thread_base_priority
kernel_call 0x1a, hirtos_thread_set_priority
kernel_call 0x1b, hirtos_thread_stats

kernel_call 0x20, hirtos_mutex_create
kernel_call 0x21, hirtos_mutex_acquire
kernel_call 0x22, hirtos_mutex_try_acquire
kernel_call 0x23, hirtos_mutex_release
kernel_call 0x24, hirtos_mutex_abandoned

kernel_call 0x30, hirtos_condvar_create
kernel_call 0x31, hirtos_condvar_wait
kernel_call 0x32, hirtos_condvar_wait_for
kernel_call 0x33, hirtos_condvar_signal
kernel_call 0x34, hirtos_condvar_broadcast
kernel_call 0x35, hirtos_condvar_wait_atomic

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
kernel_call 0x59, __hirtos_hold_interrupts
kernel_call 0x5a, __hirtos_allow_interrupts
kernel_call 0x5b, __hirtos_handler_return
kernel_call 0x5c, __hirtos_set_thread_pointer

kernel_call 0x60, hirtos_irq_register
kernel_call 0x61, hirtos_irq_enable
kernel_call 0x62, hirtos_irq_disable
kernel_call 0x63, hirtos_irq_trigger
kernel_call 0x64, hirtos_fault_handler_set

kernel_call 0x70, hirtos_privileged_enter
kernel_call 0x71, hirtos_privileged_exit
kernel_call 0x72, hirtos_is_privileged
kernel_call 0x73, hirtos_atomic_raise
kernel_call 0x74, hirtos_atomic_restore
kernel_call 0x75, hirtos_atomic_level
kernel_call 0x76, hirtos_data_window_begin
kernel_call 0x77, hirtos_data_window_end
kernel_call 0x78, hirtos_mmio_window_begin
kernel_call 0x79, hirtos_mmio_window_end

kernel_call 0x80, hirtos_extend
kernel_call 0x81, hirtos_set_tick_us
kernel_call 0x82, hirtos_ticks
kernel_call 0x83, hirtos_context
kernel_call 0x84, hirtos_critical_enter
kernel_call 0x85, hirtos_critical_exit
kernel_call 0x86, hirtos_preemption_disable
kernel_call 0x87, hirtos_preemption_enable
kernel_call 0x88, hirtos_tick_hook_set
kernel_call 0x89, hirtos_thread_delete
kernel_call 0x8a, hirtos_thread_state
kernel_call 0x8b, hirtos_thread_set_slice
kernel_call 0x8c, hirtos_thread_wake
kernel_call 0x8d, hirtos_thread_set_name
kernel_call 0x8e, hirtos_thread_cpu_ns

kernel_call 0x90, hirtos_condvar_open
kernel_call 0x91, hirtos_condvar_close
kernel_call 0x92, hirtos_condvar_park
kernel_call 0x93, hirtos_condvar_wake
kernel_call 0x94, hirtos_condvar_waiter
kernel_call 0x95, hirtos_condvar_set_name
kernel_call 0x98, hirtos_mutex_open
kernel_call 0x99, hirtos_mutex_close
kernel_call 0x9a, hirtos_mutex_claim
kernel_call 0x9b, hirtos_mutex_unclaim
kernel_call 0x9c, hirtos_mutex_owner
kernel_call 0x9d, hirtos_mutex_assign
kernel_call 0x9e, hirtos_mutex_set_name
