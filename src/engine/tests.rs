use super::byte_of;
use crate::quantize::SIGN;
use crate::testing::polar;

#[test]
fn bytes_follow_the_documented_conventions() {
    let nearest = polar(8, 4, "");
    assert_eq!([0, 1].map(|position| nearest.input_quantizer().message_of(0, position)), [0, SIGN]);
    assert_eq!([127, 128].map(|byte| nearest.input_quantizer().message_of(byte, 0)), [7, SIGN | 7]);
    let bytes =
        [0.06, -0.07, 1.0, 1e9, f64::NEG_INFINITY].map(|llr| byte_of(nearest.hardware.input, llr));
    assert_eq!(bytes.map(u8::cast_signed), [0, -1, 8, 127, -128]);

    let floor = polar(8, 4, "hardware.input_rounding=floor");
    assert!((0..128).all(|byte| floor.input_quantizer().message_of(!byte, 1)
        == floor.input_quantizer().message_of(byte, 1) | SIGN));
    assert_eq!(byte_of(floor.hardware.input, -0.01).cast_signed(), -1);

    assert_eq!(
        polar(8, 4, "hardware.input=message").input_quantizer().message_of(0xfa, 0),
        SIGN | 2
    );
}
