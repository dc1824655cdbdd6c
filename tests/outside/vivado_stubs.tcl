# Stands in for Vivado, and runs the script that is its argument. Each command refuses an option that
# is not listed for it, and prints its name. An option that ends in = takes a value.
#
# The options are those that we use of AMD's Tcl Command Reference Guide, UG835. That leaves out the
# ipx commands, whose options are those that the IP packager itself writes to its journal.
set commands {
    add_files {-norecurse}
    close_project {}
    create_clock {-name= -period=}
    create_project {-force -part=}
    current_fileset {}
    get_ports {}
    ipx::associate_bus_interfaces {-busif= -clock=}
    ipx::check_integrity {}
    ipx::create_xgui_files {}
    ipx::current_core {}
    ipx::package_project {-force -import_files -library= -root_dir= -taxonomy= -vendor=}
    ipx::save_core {}
    ipx::update_checksums {}
    opt_design {}
    place_design {}
    read_verilog {}
    read_xdc {-mode=}
    report_timing_summary {-file=}
    report_utilization {-file=}
    route_design {}
    set_property {}
    synth_design {-mode= -part= -top=}
    update_compile_order {-fileset=}
}

proc stub {name options args} {
    set rest {}
    while {[llength $args]} {
        set args [lassign $args word]
        if {"$word=" in $options} {
            set args [lassign $args value]
            if {$value eq "" || [string match -* $value]} {error "$name $word has no value"}
        } elseif {[string match -* $word] && $word ni $options} {
            error "$name has no option $word"
        } elseif {$word ni $options} {
            lappend rest $word
        }
    }
    # Vivado reads this argument as a list, so a bare path with a space would fall apart.
    if {$name in {add_files read_verilog read_xdc}} {
        if {[llength $rest] != 1} {error "$name takes one list of files"}
        foreach path [lindex $rest 0] {
            if {![file isfile $path]} {error "$name cannot find $path"}
            if {$name eq "read_xdc"} {source $path}
        }
    }
    puts $name
    return object
}

namespace eval ipx {}
foreach {name options} $commands {interp alias {} $name {} stub $name $options}
source [lindex $argv 0]
