<abi-corpus version='2.1' soname='libdyncluster.so.0'>
  <elf-function-symbols>
    <elf-symbol name='dc_add_sites' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_assign' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_assign_rows' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_center_of' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_center_origin' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_centers' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_check_ids' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_check_options' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_check_positions' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_check_rows' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_check_snapshot' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_closed' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_clusters' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_create' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_delete' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_destroy' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_extend_matrix' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_get_options' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_get_stats' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_history_add_sites' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_history_create' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_history_destroy' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_history_last_error' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_history_remove_sites' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_history_set_progress' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_history_solve' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_history_trace' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_history_update' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_insert' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_last_error' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_load' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_members' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_opened' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_options_init' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_options_problem' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_pin_site' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_reassigned' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_reconfigure' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_recourse' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_remove_sites' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_save' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_set_duration' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_set_progress' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_start' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_status_string' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_track_reassignments' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_update' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dc_version' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
  </elf-function-symbols>
  <abi-instr address-size='64' path='assignments.cpp' language='LANG_C_plus_plus_14'>
    <type-decl name='char' size-in-bits='8' id='a84c031d'/>
    <type-decl name='double' size-in-bits='64' id='a0eb0f08'/>
    <type-decl name='int' size-in-bits='32' id='95e97e5e'/>
    <typedef-decl name='__int32_t' type-id='95e97e5e' id='33f57a65'/>
    <typedef-decl name='__uint64_t' type-id='f0981eeb' id='8910171f'/>
    <typedef-decl name='dc_engine' type-id='0f9a555b' id='58c9a300'/>
    <typedef-decl name='dc_status' type-id='3ff5601b' id='f42c8ca4'/>
    <typedef-decl name='int32_t' type-id='33f57a65' id='3ff5601b'/>
    <typedef-decl name='size_t' type-id='f0981eeb' id='b59d7dce'/>
    <typedef-decl name='uint64_t' type-id='8910171f' id='9c313c2d'/>
    <type-decl name='unsigned long int' size-in-bits='64' id='f0981eeb'/>
    <pointer-type-def type-id='a84c031d' size-in-bits='64' id='26a90f95'/>
    <qualified-type-def type-id='58c9a300' const='yes' id='5f186b90'/>
    <pointer-type-def type-id='5f186b90' size-in-bits='64' id='6d7195ce'/>
    <qualified-type-def type-id='a0eb0f08' const='yes' id='c80c3491'/>
    <pointer-type-def type-id='c80c3491' size-in-bits='64' id='a6370261'/>
    <qualified-type-def type-id='9c313c2d' const='yes' id='c3b7ba7d'/>
    <pointer-type-def type-id='c3b7ba7d' size-in-bits='64' id='713a56f5'/>
    <pointer-type-def type-id='58c9a300' size-in-bits='64' id='a1c7702b'/>
    <pointer-type-def type-id='a0eb0f08' size-in-bits='64' id='7408d286'/>
    <pointer-type-def type-id='b59d7dce' size-in-bits='64' id='78c01427'/>
    <pointer-type-def type-id='9c313c2d' size-in-bits='64' id='5d6479ae'/>
    <function-decl name='dc_assign' mangled-name='dc_assign' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_assign'>
      <parameter type-id='6d7195ce' name='engine'/>
      <parameter type-id='a6370261' name='positions'/>
      <parameter type-id='b59d7dce' name='count'/>
      <parameter type-id='5d6479ae' name='labels'/>
      <parameter type-id='7408d286' name='distances'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_check_positions' mangled-name='dc_check_positions' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_check_positions'>
      <parameter type-id='6d7195ce' name='engine'/>
      <parameter type-id='a6370261' name='positions'/>
      <parameter type-id='b59d7dce' name='count'/>
      <parameter type-id='26a90f95' name='message'/>
      <parameter type-id='b59d7dce' name='capacity'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_assign_rows' mangled-name='dc_assign_rows' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_assign_rows'>
      <parameter type-id='6d7195ce' name='engine'/>
      <parameter type-id='a6370261' name='rows'/>
      <parameter type-id='b59d7dce' name='count'/>
      <parameter type-id='5d6479ae' name='labels'/>
      <parameter type-id='7408d286' name='distances'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_check_rows' mangled-name='dc_check_rows' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_check_rows'>
      <parameter type-id='6d7195ce' name='engine'/>
      <parameter type-id='a6370261' name='rows'/>
      <parameter type-id='b59d7dce' name='count'/>
      <parameter type-id='26a90f95' name='message'/>
      <parameter type-id='b59d7dce' name='capacity'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_center_of' mangled-name='dc_center_of' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_center_of'>
      <parameter type-id='6d7195ce' name='engine'/>
      <parameter type-id='713a56f5' name='ids'/>
      <parameter type-id='b59d7dce' name='count'/>
      <parameter type-id='5d6479ae' name='labels'/>
      <parameter type-id='7408d286' name='distances'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_check_ids' mangled-name='dc_check_ids' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_check_ids'>
      <parameter type-id='6d7195ce' name='engine'/>
      <parameter type-id='713a56f5' name='ids'/>
      <parameter type-id='b59d7dce' name='count'/>
      <parameter type-id='26a90f95' name='message'/>
      <parameter type-id='b59d7dce' name='capacity'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_members' mangled-name='dc_members' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_members'>
      <parameter type-id='6d7195ce' name='engine'/>
      <parameter type-id='9c313c2d' name='label'/>
      <parameter type-id='5d6479ae' name='ids'/>
      <parameter type-id='b59d7dce' name='capacity'/>
      <parameter type-id='78c01427' name='count'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_clusters' mangled-name='dc_clusters' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_clusters'>
      <parameter type-id='6d7195ce' name='engine'/>
      <parameter type-id='5d6479ae' name='counts'/>
      <parameter type-id='7408d286' name='weights'/>
      <parameter type-id='7408d286' name='costs'/>
      <parameter type-id='b59d7dce' name='capacity'/>
      <parameter type-id='78c01427' name='count'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_track_reassignments' mangled-name='dc_track_reassignments' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_track_reassignments'>
      <parameter type-id='a1c7702b' name='engine'/>
      <parameter type-id='3ff5601b' name='on'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_reassigned' mangled-name='dc_reassigned' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_reassigned'>
      <parameter type-id='6d7195ce' name='engine'/>
      <parameter type-id='5d6479ae' name='ids'/>
      <parameter type-id='5d6479ae' name='from'/>
      <parameter type-id='5d6479ae' name='to'/>
      <parameter type-id='b59d7dce' name='capacity'/>
      <parameter type-id='78c01427' name='count'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <class-decl name='dc_engine' is-struct='yes' visibility='default' is-declaration-only='yes' id='0f9a555b'/>
  </abi-instr>
  <abi-instr address-size='64' path='history.cpp' language='LANG_C_plus_plus_14'>
    <class-decl name='dc_offline' size-in-bits='256' is-struct='yes' visibility='default' id='fa9bf7c8'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='exact' type-id='3ff5601b' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='steps' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='work' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='recourse' type-id='a0eb0f08' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='dc_options' size-in-bits='1152' is-struct='yes' visibility='default' id='6b5dcd45'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='objective' type-id='3ff5601b' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='strategy' type-id='3ff5601b' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='96'>
        <var-decl name='metric' type-id='3ff5601b' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='sites' type-id='3ff5601b' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='160'>
        <var-decl name='dimension' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='k' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='224'>
        <var-decl name='proof_limit' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='beta' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='epsilon' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='opening_cost' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='seed' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='512'>
        <var-decl name='matrix' type-id='a6370261' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='576'>
        <var-decl name='matrix_rows' type-id='b59d7dce' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='640'>
        <var-decl name='matrix_columns' type-id='b59d7dce' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='704'>
        <var-decl name='distance' type-id='22e9ac6e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='768'>
        <var-decl name='user' type-id='eaa32e2f' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='832'>
        <var-decl name='move_cost' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='896'>
        <var-decl name='penalty' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='960'>
        <var-decl name='radius' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1024'>
        <var-decl name='outliers' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1088'>
        <var-decl name='departed_limit' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1120'>
        <var-decl name='forget' type-id='3ff5601b' visibility='default'/>
      </data-member>
    </class-decl>
    <typedef-decl name='__uint32_t' type-id='f0981eec' id='62f1140c'/>
    <typedef-decl name='dc_distance_fn' type-id='b6292edd' id='22e9ac6e'/>
    <typedef-decl name='dc_history' type-id='b3b6197f' id='4114638a'/>
    <typedef-decl name='dc_offline' type-id='fa9bf7c8' id='76095ee5'/>
    <typedef-decl name='dc_options' type-id='6b5dcd45' id='5399b754'/>
    <typedef-decl name='dc_progress_fn' type-id='018e9e6f' id='73486d22'/>
    <typedef-decl name='uint32_t' type-id='62f1140c' id='8f92235e'/>
    <type-decl name='unsigned int' size-in-bits='32' id='f0981eec'/>
    <qualified-type-def type-id='a84c031d' const='yes' id='9b45d938'/>
    <pointer-type-def type-id='9b45d938' size-in-bits='64' id='80f4b756'/>
    <qualified-type-def type-id='4114638a' const='yes' id='4a96c97a'/>
    <pointer-type-def type-id='4a96c97a' size-in-bits='64' id='bb5ee8f0'/>
    <qualified-type-def type-id='5399b754' const='yes' id='67be70a4'/>
    <pointer-type-def type-id='67be70a4' size-in-bits='64' id='decb2f8a'/>
    <pointer-type-def type-id='4114638a' size-in-bits='64' id='e05db257'/>
    <pointer-type-def type-id='e05db257' size-in-bits='64' id='b07ffac7'/>
    <pointer-type-def type-id='76095ee5' size-in-bits='64' id='10b589ae'/>
    <pointer-type-def type-id='38d573c1' size-in-bits='64' id='b6292edd'/>
    <pointer-type-def type-id='1358846b' size-in-bits='64' id='018e9e6f'/>
    <pointer-type-def type-id='48b5725f' size-in-bits='64' id='eaa32e2f'/>
    <type-decl name='void' id='48b5725f'/>
    <class-decl name='dc_history' is-struct='yes' visibility='default' is-declaration-only='yes' id='b3b6197f'/>
    <function-decl name='dc_history_create' mangled-name='dc_history_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_history_create'>
      <parameter type-id='decb2f8a' name='options'/>
      <parameter type-id='b07ffac7' name='history'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_history_destroy' mangled-name='dc_history_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_history_destroy'>
      <parameter type-id='e05db257' name='history'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='dc_history_last_error' mangled-name='dc_history_last_error' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_history_last_error'>
      <parameter type-id='bb5ee8f0' name='history'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='dc_history_set_progress' mangled-name='dc_history_set_progress' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_history_set_progress'>
      <parameter type-id='e05db257' name='history'/>
      <parameter type-id='73486d22' name='progress'/>
      <parameter type-id='eaa32e2f' name='user'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_history_update' mangled-name='dc_history_update' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_history_update'>
      <parameter type-id='e05db257' name='history'/>
      <parameter type-id='713a56f5' name='delete_ids'/>
      <parameter type-id='b59d7dce' name='delete_count'/>
      <parameter type-id='713a56f5' name='insert_ids'/>
      <parameter type-id='a6370261' name='positions'/>
      <parameter type-id='a6370261' name='weights'/>
      <parameter type-id='b59d7dce' name='insert_count'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_history_add_sites' mangled-name='dc_history_add_sites' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_history_add_sites'>
      <parameter type-id='e05db257' name='history'/>
      <parameter type-id='713a56f5' name='ids'/>
      <parameter type-id='a6370261' name='positions'/>
      <parameter type-id='a6370261' name='opening_costs'/>
      <parameter type-id='b59d7dce' name='count'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_history_remove_sites' mangled-name='dc_history_remove_sites' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_history_remove_sites'>
      <parameter type-id='e05db257' name='history'/>
      <parameter type-id='713a56f5' name='ids'/>
      <parameter type-id='b59d7dce' name='count'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_history_solve' mangled-name='dc_history_solve' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_history_solve'>
      <parameter type-id='e05db257' name='history'/>
      <parameter type-id='a0eb0f08' name='beta'/>
      <parameter type-id='9c313c2d' name='work_limit'/>
      <parameter type-id='10b589ae' name='result'/>
      <parameter type-id='b59d7dce' name='size'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_history_trace' mangled-name='dc_history_trace' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_history_trace'>
      <parameter type-id='bb5ee8f0' name='history'/>
      <parameter type-id='7408d286' name='optima'/>
      <parameter type-id='7408d286' name='recourse'/>
      <parameter type-id='b59d7dce' name='capacity'/>
      <parameter type-id='78c01427' name='count'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-type size-in-bits='64' id='38d573c1'>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='a0eb0f08'/>
    </function-type>
    <function-type size-in-bits='64' id='1358846b'>
      <parameter type-id='9c313c2d'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='3ff5601b'/>
    </function-type>
  </abi-instr>
  <abi-instr address-size='64' path='options.cpp' language='LANG_C_plus_plus_14'>
    <pointer-type-def type-id='5399b754' size-in-bits='64' id='601d55e5'/>
    <function-decl name='dc_version' mangled-name='dc_version' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_version'>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='dc_status_string' mangled-name='dc_status_string' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_status_string'>
      <parameter type-id='f42c8ca4' name='status'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='dc_options_init' mangled-name='dc_options_init' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_options_init'>
      <parameter type-id='601d55e5' name='options'/>
      <parameter type-id='b59d7dce' name='size'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='dc_options_problem' mangled-name='dc_options_problem' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_options_problem'>
      <parameter type-id='decb2f8a' name='options'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='dc_check_options' mangled-name='dc_check_options' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_check_options'>
      <parameter type-id='decb2f8a' name='options'/>
      <parameter type-id='26a90f95' name='message'/>
      <parameter type-id='b59d7dce' name='capacity'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='results.cpp' language='LANG_C_plus_plus_14'>
    <class-decl name='dc_stats' size-in-bits='768' is-struct='yes' visibility='default' id='e3964e8c'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='proof' type-id='3ff5601b' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='points' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='sites' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='centers' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='steps' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='recourse' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='cost' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='lower_bound' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='512'>
        <var-decl name='guarantee' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='576'>
        <var-decl name='fractional_recourse' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='640'>
        <var-decl name='unserved' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='704'>
        <var-decl name='retired_sites' type-id='9c313c2d' visibility='default'/>
      </data-member>
    </class-decl>
    <typedef-decl name='dc_stats' type-id='e3964e8c' id='5244b419'/>
    <pointer-type-def type-id='5244b419' size-in-bits='64' id='9053aa7a'/>
    <function-decl name='dc_centers' mangled-name='dc_centers' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_centers'>
      <parameter type-id='6d7195ce' name='engine'/>
      <parameter type-id='5d6479ae' name='labels'/>
      <parameter type-id='7408d286' name='positions'/>
      <parameter type-id='b59d7dce' name='capacity'/>
      <parameter type-id='78c01427' name='count'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_center_origin' mangled-name='dc_center_origin' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_center_origin'>
      <parameter type-id='6d7195ce' name='engine'/>
      <parameter type-id='9c313c2d' name='label'/>
      <parameter type-id='5d6479ae' name='id'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_opened' mangled-name='dc_opened' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_opened'>
      <parameter type-id='6d7195ce' name='engine'/>
      <parameter type-id='5d6479ae' name='labels'/>
      <parameter type-id='b59d7dce' name='capacity'/>
      <parameter type-id='78c01427' name='count'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_closed' mangled-name='dc_closed' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_closed'>
      <parameter type-id='6d7195ce' name='engine'/>
      <parameter type-id='5d6479ae' name='labels'/>
      <parameter type-id='b59d7dce' name='capacity'/>
      <parameter type-id='78c01427' name='count'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_recourse' mangled-name='dc_recourse' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_recourse'>
      <parameter type-id='6d7195ce' name='engine'/>
      <return type-id='9c313c2d'/>
    </function-decl>
    <function-decl name='dc_get_stats' mangled-name='dc_get_stats' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_get_stats'>
      <parameter type-id='6d7195ce' name='engine'/>
      <parameter type-id='9053aa7a' name='stats'/>
      <parameter type-id='b59d7dce' name='size'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_get_options' mangled-name='dc_get_options' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_get_options'>
      <parameter type-id='6d7195ce' name='engine'/>
      <parameter type-id='601d55e5' name='options'/>
      <parameter type-id='b59d7dce' name='size'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='snapshots.cpp' language='LANG_C_plus_plus_14'>
    <pointer-type-def type-id='a1c7702b' size-in-bits='64' id='adf55193'/>
    <function-decl name='dc_save' mangled-name='dc_save' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_save'>
      <parameter type-id='6d7195ce' name='engine'/>
      <parameter type-id='eaa32e2f' name='buffer'/>
      <parameter type-id='b59d7dce' name='capacity'/>
      <parameter type-id='78c01427' name='size'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_load' mangled-name='dc_load' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_load'>
      <parameter type-id='eaa32e2f' name='buffer'/>
      <parameter type-id='b59d7dce' name='size'/>
      <parameter type-id='22e9ac6e' name='distance'/>
      <parameter type-id='eaa32e2f' name='user'/>
      <parameter type-id='adf55193' name='engine'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_check_snapshot' mangled-name='dc_check_snapshot' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_check_snapshot'>
      <parameter type-id='eaa32e2f' name='buffer'/>
      <parameter type-id='b59d7dce' name='size'/>
      <parameter type-id='22e9ac6e' name='distance'/>
      <parameter type-id='26a90f95' name='message'/>
      <parameter type-id='b59d7dce' name='capacity'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='updates.cpp' language='LANG_C_plus_plus_14'>
    <function-decl name='dc_create' mangled-name='dc_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_create'>
      <parameter type-id='decb2f8a' name='options'/>
      <parameter type-id='adf55193' name='engine'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_destroy' mangled-name='dc_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_destroy'>
      <parameter type-id='a1c7702b' name='engine'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='dc_last_error' mangled-name='dc_last_error' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_last_error'>
      <parameter type-id='6d7195ce' name='engine'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='dc_set_progress' mangled-name='dc_set_progress' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_set_progress'>
      <parameter type-id='a1c7702b' name='engine'/>
      <parameter type-id='73486d22' name='progress'/>
      <parameter type-id='eaa32e2f' name='user'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_set_duration' mangled-name='dc_set_duration' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_set_duration'>
      <parameter type-id='a1c7702b' name='engine'/>
      <parameter type-id='a0eb0f08' name='duration'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_extend_matrix' mangled-name='dc_extend_matrix' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_extend_matrix'>
      <parameter type-id='a1c7702b' name='engine'/>
      <parameter type-id='a6370261' name='rows'/>
      <parameter type-id='b59d7dce' name='row_count'/>
      <parameter type-id='a6370261' name='columns'/>
      <parameter type-id='b59d7dce' name='column_count'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_insert' mangled-name='dc_insert' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_insert'>
      <parameter type-id='a1c7702b' name='engine'/>
      <parameter type-id='9c313c2d' name='id'/>
      <parameter type-id='a6370261' name='position'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_delete' mangled-name='dc_delete' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_delete'>
      <parameter type-id='a1c7702b' name='engine'/>
      <parameter type-id='9c313c2d' name='id'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_update' mangled-name='dc_update' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_update'>
      <parameter type-id='a1c7702b' name='engine'/>
      <parameter type-id='713a56f5' name='delete_ids'/>
      <parameter type-id='b59d7dce' name='delete_count'/>
      <parameter type-id='713a56f5' name='insert_ids'/>
      <parameter type-id='a6370261' name='positions'/>
      <parameter type-id='a6370261' name='weights'/>
      <parameter type-id='b59d7dce' name='insert_count'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_add_sites' mangled-name='dc_add_sites' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_add_sites'>
      <parameter type-id='a1c7702b' name='engine'/>
      <parameter type-id='713a56f5' name='ids'/>
      <parameter type-id='a6370261' name='positions'/>
      <parameter type-id='a6370261' name='opening_costs'/>
      <parameter type-id='b59d7dce' name='count'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_remove_sites' mangled-name='dc_remove_sites' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_remove_sites'>
      <parameter type-id='a1c7702b' name='engine'/>
      <parameter type-id='713a56f5' name='ids'/>
      <parameter type-id='b59d7dce' name='count'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_pin_site' mangled-name='dc_pin_site' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_pin_site'>
      <parameter type-id='a1c7702b' name='engine'/>
      <parameter type-id='9c313c2d' name='id'/>
      <parameter type-id='3ff5601b' name='pinned'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_start' mangled-name='dc_start' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_start'>
      <parameter type-id='a1c7702b' name='engine'/>
      <parameter type-id='713a56f5' name='center_ids'/>
      <parameter type-id='a6370261' name='center_positions'/>
      <parameter type-id='b59d7dce' name='center_count'/>
      <parameter type-id='713a56f5' name='insert_ids'/>
      <parameter type-id='a6370261' name='positions'/>
      <parameter type-id='a6370261' name='weights'/>
      <parameter type-id='b59d7dce' name='insert_count'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
    <function-decl name='dc_reconfigure' mangled-name='dc_reconfigure' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dc_reconfigure'>
      <parameter type-id='a1c7702b' name='engine'/>
      <parameter type-id='8f92235e' name='k'/>
      <parameter type-id='a0eb0f08' name='beta'/>
      <parameter type-id='a0eb0f08' name='move_cost'/>
      <return type-id='f42c8ca4'/>
    </function-decl>
  </abi-instr>
</abi-corpus>
