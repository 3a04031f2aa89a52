// Joins the ports of a typed controller by name and by place. A number is its distance from the least.
module bench;
  reg clk = 0, rst = 0;
  reg [2:0] level = 2;
  reg [1:0] mode = 1, key = 2'b11;
  wire [4:0] named, placed;
  controller by_name (
    .clk(clk), .rst(rst), .in_level(level), .in_mode(mode), .in_key_0(key[0]), .in_key_1(key[1]),
    .out_shown(named[4:2]), .out_lamp(named[1]), .out_while(named[0])
  );
  controller by_place (clk, rst, level, mode, key[0], key[1], placed[4:2], placed[1], placed[0]);

  task step(input [4:0] wanted);
    begin
      #1 if (named !== wanted || placed !== wanted) $display("%b and %b, not %b", named, placed, wanted);
      clk = 1;
      #1 clk = 0;
    end
  endtask

  initial begin
    step({3'd2, 1'b1, 1'b0});
    level = 0; mode = 2; rst = 1;
    step({3'd0, 1'b0, 1'b1});
    level = 2; rst = 0;
    step({3'd2, 1'b0, 1'b0});
  end
endmodule
