//! What is modelled of CMSIS and of the STM32 HAL. All of it is in [`CALLS`].

#[derive(Clone, Copy)]
pub enum Call {
    Init,
    StartTick,
    Tick(bool),
    Enable(bool),
    Priority,
    /// With the part that pre-empts, and the part that does not.
    SplitPriority,
    Grouping,
    /// From now on the HAL calls these back, with the handle.
    Start(&'static [&'static str]),
    Stop,
    Receive {
        uses_dma: bool,
        until_idle: bool,
    },
    Counter,
    /// It only passes the interrupt on to a callback, which is a handler of its own here.
    Dispatch,
    /// It is taken to succeed, since CubeMX's code stops for good if it does not.
    SetUp,
}

pub const RECEIVED: &str = "HAL_UART_RxCpltCallback";
pub const HALF_RECEIVED: &str = "HAL_UART_RxHalfCpltCallback";
pub const EVENT: &str = "HAL_UARTEx_RxEventCallback";
pub const HALF_CONVERTED: &str = "HAL_ADC_ConvHalfCpltCallback";
pub const PERIOD: &str = "HAL_TIM_PeriodElapsedCallback";
pub const TX_DONE: &str = "HAL_UART_TxCpltCallback";
pub const PINS: [&str; 3] =
    ["HAL_GPIO_EXTI_Callback", "HAL_GPIO_EXTI_Rising_Callback", "HAL_GPIO_EXTI_Falling_Callback"];

const CALLS: &[(&str, Call)] = &[
    ("HAL_Init", Call::Init),
    ("SysTick_Config HAL_SYSTICK_Config", Call::StartTick),
    ("HAL_ResumeTick", Call::Tick(true)),
    ("HAL_SuspendTick", Call::Tick(false)),
    ("NVIC_EnableIRQ HAL_NVIC_EnableIRQ", Call::Enable(true)),
    ("NVIC_DisableIRQ HAL_NVIC_DisableIRQ", Call::Enable(false)),
    ("NVIC_SetPriority", Call::Priority),
    ("HAL_NVIC_SetPriority", Call::SplitPriority),
    ("NVIC_SetPriorityGrouping HAL_NVIC_SetPriorityGrouping", Call::Grouping),
    ("HAL_TIM_Base_Start_IT", Call::Start(&[PERIOD])),
    ("HAL_TIM_IC_Start_IT HAL_TIM_Encoder_Start_IT", Call::Start(&["HAL_TIM_IC_CaptureCallback"])),
    (
        "HAL_TIM_OC_Start_IT HAL_TIM_PWM_Start_IT",
        Call::Start(&["HAL_TIM_OC_DelayElapsedCallback", "HAL_TIM_PWM_PulseFinishedCallback"]),
    ),
    ("HAL_ADC_Start_IT", Call::Start(&["HAL_ADC_ConvCpltCallback"])),
    ("HAL_ADC_Start_DMA", Call::Start(&["HAL_ADC_ConvCpltCallback", HALF_CONVERTED])),
    ("HAL_UART_Transmit_IT HAL_UART_Transmit_DMA", Call::Start(&[TX_DONE])),
    (
        "HAL_TIM_Base_Stop_IT HAL_TIM_IC_Stop_IT HAL_TIM_OC_Stop_IT HAL_TIM_PWM_Stop_IT HAL_ADC_Stop_IT HAL_ADC_Stop_DMA",
        Call::Stop,
    ),
    ("HAL_UART_DMAStop HAL_UART_Abort HAL_UART_AbortReceive HAL_UART_AbortReceive_IT", Call::Stop),
    ("HAL_UART_Receive_IT", Call::Receive { uses_dma: false, until_idle: false }),
    ("HAL_UARTEx_ReceiveToIdle_IT", Call::Receive { uses_dma: false, until_idle: true }),
    ("HAL_UART_Receive_DMA", Call::Receive { uses_dma: true, until_idle: false }),
    ("HAL_UARTEx_ReceiveToIdle_DMA", Call::Receive { uses_dma: true, until_idle: true }),
    ("__HAL_DMA_GET_COUNTER", Call::Counter),
    (
        "HAL_IncTick HAL_SYSTICK_IRQHandler HAL_UART_IRQHandler HAL_TIM_IRQHandler HAL_ADC_IRQHandler HAL_DMA_IRQHandler HAL_GPIO_EXTI_IRQHandler",
        Call::Dispatch,
    ),
];

pub fn call_named(name: &str) -> Option<Call> {
    let is_set_up = name.starts_with("HAL_")
        && ["Init", "Config", "Start", "Set", "PWR"].iter().any(|word| name.contains(word))
        && !name.ends_with("_DMA")
        && !name.ends_with("_IT");
    CALLS
        .iter()
        .find(|own| own.0.split(' ').any(|own| own == name))
        .map(|own| own.1)
        .or(is_set_up.then_some(Call::SetUp))
}
