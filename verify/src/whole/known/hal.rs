//! CMSIS, the STM32 HAL, and the Standard Peripheral Library that came before it.

use callback::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HalCall {
    Init,
    StartTick,
    Tick(bool),
    Enable(bool),
    Priority,
    /// With the part that pre-empts, and the part that does not.
    SplitPriority,
    /// The same, as the Standard Peripheral Library does it. Until a grouping is chosen, every priority is 0.
    GroupedPriority,
    EncodePriority,
    Grouping,
    /// From now on the HAL calls these back, with the handle.
    Start(&'static [&'static str]),
    /// It ends what a start of the same callbacks began.
    Stop(&'static [&'static str]),
    /// It starts or stops a timer's counter, and leaves its interrupt enabled.
    Count(bool),
    /// It sets or clears the enable bits of a timer's interrupts, or the enable bit of one of a USART's.
    TimerInterrupts,
    UsartInterrupt,
    Receive {
        uses_dma: bool,
        until_idle: bool,
    },
    Sample {
        uses_dma: bool,
    },
    Counter,
    /// It only passes the interrupt on to a callback, which is a handler of its own here.
    Dispatch,
    /// Any other. It uses its buffers while it runs, and a handle is made to be used from both sides.
    Other,
}

pub mod callback {
    pub const RECEIVED: &str = "HAL_UART_RxCpltCallback";
    pub const HALF_RECEIVED: &str = "HAL_UART_RxHalfCpltCallback";
    pub const EVENT: &str = "HAL_UARTEx_RxEventCallback";
    pub const SENT: &str = "HAL_UART_TxCpltCallback";
    pub const CONVERTED: &str = "HAL_ADC_ConvCpltCallback";
    pub const HALF_CONVERTED: &str = "HAL_ADC_ConvHalfCpltCallback";
    pub const PERIOD: &str = "HAL_TIM_PeriodElapsedCallback";
    pub const CAPTURED: &str = "HAL_TIM_IC_CaptureCallback";
    pub const COMPARED: [&str; 2] =
        ["HAL_TIM_OC_DelayElapsedCallback", "HAL_TIM_PWM_PulseFinishedCallback"];
    pub const PINS: [&str; 3] = [
        "HAL_GPIO_EXTI_Callback",
        "HAL_GPIO_EXTI_Rising_Callback",
        "HAL_GPIO_EXTI_Falling_Callback",
    ];
}

const CALLS: &[(&str, HalCall)] = &[
    ("HAL_Init", HalCall::Init),
    ("SysTick_Config HAL_SYSTICK_Config", HalCall::StartTick),
    ("HAL_ResumeTick", HalCall::Tick(true)),
    ("HAL_SuspendTick", HalCall::Tick(false)),
    ("NVIC_EnableIRQ HAL_NVIC_EnableIRQ", HalCall::Enable(true)),
    ("NVIC_DisableIRQ HAL_NVIC_DisableIRQ", HalCall::Enable(false)),
    ("NVIC_SetPriority", HalCall::Priority),
    ("HAL_NVIC_SetPriority", HalCall::SplitPriority),
    ("ringside_nvic_priority", HalCall::GroupedPriority),
    ("TIM_ITConfig", HalCall::TimerInterrupts),
    ("USART_ITConfig", HalCall::UsartInterrupt),
    ("NVIC_EncodePriority", HalCall::EncodePriority),
    ("NVIC_SetPriorityGrouping HAL_NVIC_SetPriorityGrouping", HalCall::Grouping),
    ("NVIC_GetPriorityGrouping NVIC_ClearPendingIRQ NVIC_SetPendingIRQ", HalCall::Other),
    ("HAL_TIM_Base_Start_IT", HalCall::Start(&[PERIOD])),
    ("HAL_TIM_Base_Stop_IT", HalCall::Stop(&[PERIOD])),
    ("HAL_TIM_Base_Start", HalCall::Count(true)),
    ("HAL_TIM_Base_Stop", HalCall::Count(false)),
    ("HAL_TIM_IC_Start_IT HAL_TIM_Encoder_Start_IT", HalCall::Start(&[CAPTURED])),
    ("HAL_TIM_IC_Stop_IT", HalCall::Stop(&[CAPTURED])),
    ("HAL_TIM_OC_Start_IT HAL_TIM_PWM_Start_IT", HalCall::Start(&COMPARED)),
    ("HAL_TIM_OC_Stop_IT HAL_TIM_PWM_Stop_IT", HalCall::Stop(&COMPARED)),
    ("HAL_ADC_Start_IT", HalCall::Sample { uses_dma: false }),
    ("HAL_ADC_Start_DMA", HalCall::Sample { uses_dma: true }),
    ("HAL_ADC_Stop_IT HAL_ADC_Stop_DMA", HalCall::Stop(&[CONVERTED, HALF_CONVERTED])),
    ("HAL_UART_Transmit_IT HAL_UART_Transmit_DMA", HalCall::Start(&[SENT])),
    (
        "HAL_UART_DMAStop HAL_UART_Abort HAL_UART_AbortReceive HAL_UART_AbortReceive_IT",
        HalCall::Stop(&[RECEIVED, HALF_RECEIVED, EVENT]),
    ),
    ("HAL_UART_Receive_IT", HalCall::Receive { uses_dma: false, until_idle: false }),
    ("HAL_UARTEx_ReceiveToIdle_IT", HalCall::Receive { uses_dma: false, until_idle: true }),
    ("HAL_UART_Receive_DMA", HalCall::Receive { uses_dma: true, until_idle: false }),
    ("HAL_UARTEx_ReceiveToIdle_DMA", HalCall::Receive { uses_dma: true, until_idle: true }),
    ("__HAL_DMA_GET_COUNTER", HalCall::Counter),
    (
        "HAL_IncTick HAL_SYSTICK_IRQHandler HAL_UART_IRQHandler HAL_TIM_IRQHandler HAL_ADC_IRQHandler HAL_DMA_IRQHandler HAL_GPIO_EXTI_IRQHandler",
        HalCall::Dispatch,
    ),
];

pub(super) fn call_named(name: &str) -> Option<HalCall> {
    let row = CALLS.iter().find(|(names, _)| names.split(' ').any(|listed| listed == name));
    let is_the_hals = name.starts_with("HAL_") || name.starts_with("__HAL_");
    // These go on using a buffer or a function after they have returned.
    let keeps_an_argument =
        ["_IT", "_DMA", "RegisterCallback"].iter().any(|ending| name.ends_with(ending))
            && !name.starts_with("__HAL_");
    row.map(|row| row.1).or((is_the_hals && !keeps_an_argument).then_some(HalCall::Other))
}

/// The function of the user's that an `Init` calls to set up its pins, its DMA and its priorities.
pub fn msp_hook(name: &str) -> Option<String> {
    let unit = name.strip_prefix("HAL_")?.strip_suffix("Init")?;
    (unit.is_empty() || unit.ends_with('_')).then(|| format!("HAL_{unit}MspInit"))
}
