// Prints what a controller that reads `a` and drives `b` gives for 010010.
module bench;
  reg clk = 0;
  reg [5:0] word = 6'b010010;
  wire b;
`ifdef COUNTER
  controller tested (.clk(clk), .rst(1'b0), .out_a(word[5]), .in_b(b));
`else
  controller tested (.clk(clk), .rst(1'b0), .in_a(word[5]), .out_b(b));
`endif
  initial repeat (6) begin
    #1 $write("%b", b);
    clk = 1;
    #1 clk = 0;
    word = word << 1;
  end
endmodule
