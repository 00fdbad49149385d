//! Programs for an STM32.

use super::*;

#[test]
fn a_peripherals_own_enable_bit_holds_off_its_own_handler_alone() {
    let verdict = |timer: &str| {
        let text = format!(
            "#include \"stm32f4xx_hal.h\"\nTIM_HandleTypeDef htim2, htim3;\nvolatile int n;\nvoid HAL_TIM_PeriodElapsedCallback(TIM_HandleTypeDef *timer) {{ n++; }}
int main(void) {{ htim2.Instance = TIM2; htim3.Instance = TIM3; HAL_TIM_Base_Start_IT(&htim2);
for (;;) {{ __HAL_TIM_DISABLE_IT(&{timer}, TIM_IT_UPDATE); n -= 2; __HAL_TIM_ENABLE_IT(&{timer}, TIM_IT_UPDATE); }} }}"
        );
        check(&Job { files: vec![file("main.c", &text)], ..Job::default() }).verdict
    };
    assert_eq!(["htim2", "htim3"].map(verdict), [Verdict::Safe, Verdict::Fails]);
}

#[test]
fn samples_that_dma_stores_may_be_read_but_not_written() {
    let verdict = |turn: &str, more: &str| {
        let text = format!(
            "#include \"stm32f4xx_hal.h\"\nADC_HandleTypeDef adc;\nvolatile uint16_t levels[2];\n{more}
int main(void) {{ HAL_ADC_Start_DMA(&adc, (uint32_t *)levels, 2); for (;;) {{ {turn} }} }}"
        );
        check(&Job { files: vec![file("main.c", &text)], ..Job::default() }).verdict
    };
    let halves =
        "void HAL_ADC_ConvHalfCpltCallback(ADC_HandleTypeDef *from) { TIM2->CCR2 = levels[0]; }";
    assert_eq!(verdict("TIM2->CCR1 = levels[1];", ""), Verdict::Safe);
    assert_eq!(verdict("levels[1] /= 2;", ""), Verdict::Unknown);
    assert_eq!(verdict("TIM2->CCR1 = levels[1];", halves), Verdict::Unknown);
}

#[test]
fn a_reader_that_passes_over_bytes_from_dma_is_never_safe() {
    let verdict = |turn: &str| {
        let text = format!(
            "#include \"stm32f4xx_hal.h\"\n#include <string.h>\nUART_HandleTypeDef uart;\nuint8_t bytes[8], copy[8], at;
int main(void) {{ HAL_UART_Receive_DMA(&uart, bytes, 8); for (;;) {{ uint8_t end = (8 - __HAL_DMA_GET_COUNTER(uart.hdmarx)) % 8; {turn} }} }}"
        );
        check(&Job { files: vec![file("main.c", &text)], ..Job::default() }).verdict
    };
    let copies = "uint8_t count = (end < at ? 8 : end) - at; memcpy(copy, bytes + at, count); at = (at + count) % 8;";
    let takes_the_newest = "if (end != at) TIM2->CCR1 = bytes[(end + 7) % 8]; at = end;";
    assert_eq!([copies, takes_the_newest].map(verdict), [Verdict::Safe, Verdict::Unknown]);
}

#[test]
fn what_a_vendors_driver_calls_back_to_change_is_not_safe_in_main() {
    let text = "#include \"stm32f4xx_hal.h\"\n#include \"usb.h\"\nvolatile int waiting;\nstatic void received(void) { waiting++; }
struct { void (*receive)(void); } port = { received };
int main(void) { UsbStart(&port); for (;;) if (waiting) waiting--; }";
    assert_eq!(
        outcome(&check(&Job { files: vec![file("main.c", text)], ..Job::default() })),
        "condition"
    );
}

#[test]
fn an_stm32_handler_counts_as_off_only_while_nothing_can_have_switched_it_on() {
    let period = "void HAL_TIM_PeriodElapsedCallback(TIM_HandleTypeDef *own) { n++; }";
    let capture = "void HAL_TIM_IC_CaptureCallback(TIM_HandleTypeDef *own) { n++; }";
    let stopped = "HAL_TIM_Base_Start_IT(&timer); HAL_TIM_Base_Stop_IT(&timer);";
    let channel =
        "HAL_TIM_IC_Start_IT(&timer, TIM_CHANNEL_1); HAL_TIM_IC_Stop_IT(&timer, TIM_CHANNEL_1);";
    for (handler, before, expected) in [
        (period, stopped.into(), "safe"),
        (period, format!("{stopped} __HAL_TIM_ENABLE_IT(&timer, TIM_IT_UPDATE);"), "lost-update"),
        (period, format!("{stopped} TIM2->DIER |= 1;"), "lost-update"),
        (capture, channel.into(), "safe"),
        (capture, format!("HAL_TIM_IC_Start_IT(&timer, TIM_CHANNEL_2); {channel}"), "lost-update"),
        ("void HAL_IncTick(void) { n++; }", String::new(), "lost-update"),
        ("void NMI_Handler(void) { n++; }", String::new(), "unknown"),
        ("void PendSV_Handler(void) { n++; }", String::new(), "unknown"),
        ("int CDC_Receive_FS(void) { return n++; }", String::new(), "unknown"),
    ] {
        let text = format!(
            "#include \"stm32f4xx_hal.h\"\nTIM_HandleTypeDef timer; volatile int n;\n{handler}
int main(void) {{ HAL_Init(); timer.Instance = TIM2; HAL_NVIC_EnableIRQ(TIM2_IRQn); for (;;) {{ {before} n--; }} }}"
        );
        let report = check(&Job { files: vec![file("main.c", &text)], ..Job::default() });
        assert_eq!(outcome(&report), expected, "{handler} {before}");
    }
}

#[test]
fn a_more_urgent_handler_can_erase_the_update_of_another_and_a_fault_handler_never_runs() {
    let verdict = |priority: u8| {
        let text = format!(
            "#include \"stm32f4xx.h\"\nvolatile int level;\nvoid BusFault_Handler(void) {{ for (;;) {{}} }}
void EXTI0_IRQHandler(void) {{ level++; }}\nvoid TIM8_IRQHandler(void) {{ level--; }}
int main(void) {{ NVIC_SetPriority(EXTI0_IRQn, {priority}); NVIC_SetPriority(TIM8_IRQn, 2);
NVIC_EnableIRQ(EXTI0_IRQn); NVIC_EnableIRQ(TIM8_IRQn); for (;;) GPIOA->ODR = level; }}"
        );
        check(&Job { files: vec![file("main.c", &text)], ..Job::default() }).verdict
    };
    assert_eq!([1, 2].map(verdict), [Verdict::Fails, Verdict::Safe]);
}

fn of_main(text: &str) -> Report {
    check(&Job { files: vec![file("main.c", text)], ..Job::default() })
}

#[test]
fn the_standard_peripheral_library_holds_off_the_interrupt_that_it_names() {
    for (handler, call, expected) in [
        ("TIM3", "TIM_ITConfig(TIM3, TIM_IT_Update,", "safe"),
        ("TIM3", "TIM_ITConfig(TIM3, TIM_IT_CC1,", "lost-update"),
        ("USART2", "USART_ITConfig(USART2, USART_IT_RXNE,", "safe"),
        ("USART2", "USART_ITConfig(USART2, USART_IT_ERR,", "lost-update"),
    ] {
        let text = format!(
            "#include \"stm32f10x.h\"\nvolatile int n; void {handler}_IRQHandler(void) {{ n++; }}
int main(void) {{ TIM_ITConfig(TIM3, TIM_IT_Update, ENABLE); USART_ITConfig(USART2, USART_IT_RXNE, ENABLE);
NVIC_EnableIRQ({handler}_IRQn); for (;;) {{ {call} DISABLE); n -= 2; {call} ENABLE); }} }}"
        );
        assert_eq!(outcome(&of_main(&text)), expected, "{call}");
    }
}

#[test]
fn its_priorities_count_only_once_a_grouping_is_chosen() {
    let verdict = |grouping: &str| {
        let text = format!(
            "#include \"stm32f10x.h\"\nvolatile int level;
void EXTI0_IRQHandler(void) {{ level++; }}\nvoid TIM8_IRQHandler(void) {{ level--; }}
int main(void) {{ NVIC_InitTypeDef wish; {grouping} wish.NVIC_IRQChannelCmd = ENABLE;
wish.NVIC_IRQChannel = EXTI0_IRQn; wish.NVIC_IRQChannelPreemptionPriority = 1; NVIC_Init(&wish);
wish.NVIC_IRQChannel = TIM8_IRQn; wish.NVIC_IRQChannelPreemptionPriority = 2; NVIC_Init(&wish);
for (;;) GPIOA->ODR = level; }}"
        );
        of_main(&text).verdict
    };
    let groupings = ["NVIC_PriorityGroupConfig(NVIC_PriorityGroup_2);", ""];
    assert_eq!(groupings.map(verdict), [Verdict::Fails, Verdict::Safe]);
}

#[test]
fn a_register_goes_by_the_name_that_the_code_gives_it() {
    let report = of_main(
        "#include \"stm32f4xx.h\"\nvoid EXTI0_IRQHandler(void) { GPIOB->ODR ^= 1; }
int main(void) { NVIC_EnableIRQ(EXTI0_IRQn);\nfor (;;) GPIOB->ODR ^= 2; }",
    );
    assert_eq!(outcome(&report), "lost-update");
    assert_eq!(report.shared[0].name, "GPIOB->ODR");
}

#[test]
fn what_vendors_tools_and_headers_bring_compiles() {
    let text = "#include \"stm32f4xx_hal.h\"\n#include \"gauge.h\"\nTIM_HandleTypeDef timer; DMA_HandleTypeDef dma; volatile int n;
__asm void set_stack(uint32_t top)\n{\n MSR MSP, r0\n BX r14\n}
void EXTI0_IRQHandler(void) { n++; }
int main(void) { Gauge *gauge = find_gauge(); uint32_t bits = 1; gauge->level = 1; __HAL_LINKDMA(&timer, hdma[TIM_DMA_ID_CC1], dma);
__asm volatile(\"rbit %0, %1\" : \"=r\"(bits) : \"r\"(bits)); NVIC_EnableIRQ(EXTI0_IRQn); for (;;) if (bits >> 31) n--; }";
    assert_eq!(outcome(&of_main(text)), "lost-update");
    assert_eq!(outcome(&of_main(&text.replace("set_stack", "TIM2_IRQHandler"))), "refused");
    let with_tasks = of_main("#include \"stm32f4xx_hal.h\"\nint main(void) { osKernelStart(); ) }");
    assert!(with_tasks.summary().contains("starts an RTOS"));
}

#[test]
fn a_uart_receives_the_end_of_a_line_too() {
    let text = "#include \"stm32f4xx_hal.h\"\nUART_HandleTypeDef uart; uint8_t byte; volatile int lines;
void HAL_UART_RxCpltCallback(UART_HandleTypeDef *own) { if (byte == '\\n') lines++; HAL_UART_Receive_IT(own, &byte, 1); }
int main(void) { HAL_UART_Receive_IT(&uart, &byte, 1); for (;;) if (lines) lines--; }";
    assert_eq!(outcome(&of_main(text)), "lost-update");
}

#[test]
fn what_printf_changes_through_a_function_of_the_users_is_not_safe() {
    let verdict = |sends: &str| {
        let text = format!(
            "#include \"stm32f4xx_hal.h\"\n#include <stdio.h>\nUART_HandleTypeDef uart; volatile int queued; uint8_t byte;
int __io_putchar(int letter) {{ {sends} return letter; }}
void HAL_UART_RxCpltCallback(UART_HandleTypeDef *own) {{ if (own->Instance == USART2) queued--; }}
int main(void) {{ HAL_UART_Receive_IT(&uart, &byte, 1); for (;;) printf(\"%d\", queued); }}"
        );
        of_main(&text).verdict
    };
    let ways = ["queued++;", "HAL_UART_Transmit(&uart, (uint8_t *)&letter, 1, 9);"];
    assert_eq!(ways.map(verdict), [Verdict::Unknown, Verdict::Safe]);
}
